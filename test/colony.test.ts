import fc from "fast-check";
import { expect, it } from "vitest";
import { shortestTour } from "../src/colony.js";
import { Colony } from "../src/search/ants/colony.js";
import { seeded } from "./support/formulas.js";

const lengthOf = (matrix, tour) =>
  tour.reduce(
    (sum, city, index) => sum + (tour.length > 1 ? matrix[city][tour[(index + 1) % tour.length]] : 0),
    0,
  );
const orders = (cities) =>
  cities.length === 0
    ? [[]]
    : cities.flatMap((city) =>
        orders(cities.filter((other) => other !== city)).map((rest) => [city, ...rest]),
      );

it("finds the shortest tour of small matrices, asymmetric ones too", async () => {
  const matrices = fc.nat(6).chain((count) => {
    const exactly = { minLength: count, maxLength: count };
    return fc.array(fc.array(fc.integer({ min: 1, max: 30 }), exactly), exactly);
  });
  const property = fc.asyncProperty(matrices, async (matrix) => {
    const cities = [...matrix.keys()];
    const { tour, length } = await shortestTour(matrix);
    expect(tour.toSorted()).toEqual(cities);
    expect([length, length]).toEqual([
      lengthOf(matrix, tour),
      Math.min(...orders(cities).map((order) => lengthOf(matrix, order))),
    ]);
  });
  await fc.assert(property, seeded(60));
});

it("goes round an 8 × 8 grid in 64 steps, the same way for the same seed", async () => {
  const points = Array.from({ length: 64 }, (_, index) => [(index * 37) % 8, ((index * 37) % 64) >> 3]);
  const matrix = points.map(([x, y]) => points.map(([u, v]) => Math.hypot(x - u, y - v)));
  const result = await shortestTour(matrix, { seed: 5 });
  expect(result.length).toBeCloseTo(64, 9);
  expect(await shortestTour(matrix, { seed: 5 })).toEqual(result);
});

it.each([
  [[[0, 1], [1]]],
  [
    [
      [0, NaN],
      [1, 0],
    ],
  ],
  [
    [
      [0, -1],
      [1, 0],
    ],
  ],
  [7],
])("refuses %j", async (matrix) => {
  await expect(shortestTour(matrix)).rejects.toMatchObject({ code: "input" });
});

it.each([
  [{ bestOnly: false, limits: false }, [0.75, 0.625, 0.5]],
  [{ bestOnly: true, limits: false }, [1, 0.5, 0.5]],
])("rewards and evaporates under %o", (variant, pheromone) => {
  const colony = new Colony(
    Float64Array.of(1, 1, 1),
    { alpha: 1, beta: 1, evaporation: 0.5, steps: 1, choices: 3, ...variant },
    1,
  );
  colony.report(Int32Array.of(0), 2);
  colony.report(Int32Array.of(1), 4);
  colony.endRound();
  expect([...colony.pheromone]).toEqual(pheromone);
});

it("chooses by pheromone^α × visibility^β, and limits keep every choice alive", () => {
  const colony = new Colony(
    Float64Array.of(1, 3),
    { alpha: 2, beta: 2, evaporation: 0.5, steps: 1, choices: 2, bestOnly: true, limits: true },
    1,
  );
  for (let round = 0; round < 20; round++) {
    colony.report(Int32Array.of(0), 1);
    colony.endRound();
  }
  expect([...colony.pheromone]).toEqual([1, 0.5]);
  const picks = Array.from({ length: 20_000 }, () => colony.choose(Int32Array.of(0, 1), 2));
  expect(picks.filter(Boolean).length / picks.length).toBeCloseTo((0.25 * 9) / (1 + 0.25 * 9), 1);
});
