import { expect, it } from "vitest";
import { range } from "../../src/base/arrays.js";
import { color, createGraph, fewestColors, randomGraph } from "../../src/coloring.js";
import { cavity } from "../support/cli.js";
import { edgesOf, isColorable, isProper } from "../support/graphs.js";

/** Two squares of a board are neighbours if a queen can move between them. */
function queens(side) {
  const pairs = range(side ** 2).flatMap((a) => range(a).map((b) => [a, b]));
  const attacks = ([a, b]) => {
    const [across, down] = [(a % side) - (b % side), Math.floor(a / side) - Math.floor(b / side)];
    return across * down === 0 || Math.abs(across) === Math.abs(down);
  };
  return createGraph(
    side ** 2,
    pairs.filter(attacks).map(([a, b]) => [a + 1, b + 1]),
  );
}

it("finds and proves the chromatic number that enumeration gives", async () => {
  const seen = new Set();
  for (let seed = 0; seed < 80; seed++) {
    const graph = randomGraph({ vertices: 8, degree: 0.4 * (seed % 16), seed });
    const fewest = range(9).find((q) => isColorable(graph, q));
    const result = await fewestColors(graph, { seed });
    expect(result).toMatchObject({ status: "sat", colorCount: fewest, lowerBound: fewest, optimal: true });
    expect(isProper(graph, fewest, result.colors)).toBe(true);
    seen.add(fewest);
  }
  expect(seen.size).toBeGreaterThan(3);
});

it("proves that the 6 × 6 queens need 7 colours, though their largest clique has 6", async () => {
  expect(await fewestColors(queens(6))).toMatchObject({ colorCount: 7, optimal: true });
});

it("gives the best colouring so far when it is stopped, with bounds that only narrow", async () => {
  const [graph, stop, heard] = [randomGraph({ vertices: 150, degree: 75 }), new AbortController(), []];
  const onBounds = (bounds) => heard.push(bounds) === 5 && stop.abort();
  const result = await fewestColors(graph, { signal: stop.signal, onBounds });
  expect(result).toMatchObject({ status: "sat", optimal: false, ...heard.at(-1) });
  expect(isProper(graph, result.colorCount, result.colors)).toBe(true);
  const gaps = heard.map(({ colorCount, lowerBound }) => colorCount - lowerBound);
  expect(gaps.every((gap, at) => at === 0 || gap < gaps[at - 1])).toBe(true);
});

it("keeps fixed colours", async () => {
  const graph = createGraph(3, [
    [1, 2],
    [2, 3],
  ]);
  const { colors, colorCount } = await fewestColors(graph, { fixed: { 1: 2, 3: 5 } });
  expect([colors[0], colors[2], colorCount, isProper(graph, 5, colors)]).toEqual([2, 5, 3, true]);
});

it("is what the command does without --colors", async () => {
  const { code, stdout } = await cavity(["color"], {
    input: "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n",
  });
  expect([code, stdout]).toEqual([
    10,
    expect.stringContaining("3 colours, which is proved to be the fewest"),
  ]);
});

it.each([1, 2, 5])(
  "tabu search on %i threads colours the 8 × 8 queens with the known 9 colours",
  async (threads) => {
    const graph = queens(8);
    expect(isProper(graph, 9, (await color(graph, 9, { strategy: "tabu", threads })).colors)).toBe(true);
  },
);

it("finds a clique that hides in a large colourable graph", async () => {
  const edges = edgesOf(randomGraph({ vertices: 2000, degree: 40, colors: 12, planted: true }));
  const clique = range(13).flatMap((a) => range(a).map((b) => [2001 + a, 2001 + b]));
  const { status, stats } = await color(createGraph(2013, [...edges, ...clique, [1, 2001]]), 12);
  expect([status, stats.flips < 1e6]).toEqual(["unsat", true]);
});
