import { expect, it } from "vitest";
import { Random } from "../../src/base/random.js";
import { createCsp, forcedToken, solveCsp } from "../../src/tokens.js";
import { randomCsp, solutionsOf, solves } from "../support/csps.js";
import { useDevice } from "../support/device.js";

const { on } = useDevice();

it.each([
  [undefined, "cpu", 600],
  ...["dtp", "ptp", "weighted-ptp", "forney-bp", "sdbp"].map((algorithm) => [algorithm, "cpu", 25]),
  ["weighted-ptp", "gpu", 12],
])("the algorithm %s on %s agrees with enumeration", async (algorithm, engine, count) => {
  const seen = new Set();
  for (let seed = 0; seed < count; seed++) {
    const definition = randomCsp(seed, engine === "gpu" ? 2 : 3);
    const result = await solveCsp(createCsp(definition), { ...on(engine), algorithm });
    expect(result.status).toBe(solutionsOf(definition).length > 0 ? "sat" : "unsat");
    if (result.status === "sat") expect(solves(definition, result.values)).toBe(true);
    seen.add(result.status);
  }
  expect(seen.size).toBe(2);
});

it("solves over domains too large for tokens, and refuses to pass tokens there", async () => {
  const successor = Array.from({ length: 99 }, (_, value) => [value, value + 1]);
  const csp = createCsp({
    domains: [100, 100],
    constraints: [
      { scope: [0, 1], allowed: successor },
      { scope: [1], allowed: [[77]] },
    ],
  });
  expect((await solveCsp(csp)).values).toEqual([76, 77]);
  await expect(solveCsp(csp, { algorithm: "ptp" })).rejects.toMatchObject({ code: "limit" });
});

it("stars that stay in conflicts force and forbid what they would written out", async () => {
  const seen = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const [domains, scope] = [Array(7).fill(3), [0, 1, 2, 3, 4, 5, 6]];
    const forbidden = Array.from({ length: 14 }, () =>
      scope.map((place) => (place < 3 && random.below(3) > 0 ? random.below(3) : -1)),
    );
    const definition = { domains, constraints: [{ scope, forbidden }] };
    const [csp, solutions] = [createCsp(definition), solutionsOf(definition)];
    expect(csp.constraints[0].table.tuples).toContain(-1);
    expect(forcedToken(csp.constraints[0], 1, Array(7).fill(7))).toBe(
      solutions.reduce((token, values) => token | (1 << values[1]), 0),
    );
    seen.add((await solveCsp(csp)).status + (solutions.length > 0));
  }
  expect(seen).toEqual(new Set(["sattrue", "unsatfalse"]));
});

it("agrees with enumeration on tables of three variables that allow many tuples", async () => {
  const seen = new Set();
  for (let seed = 0; seed < 60; seed++) {
    const [random, domains] = [new Random(seed), [7, 4, 5, 4, 3]];
    const constraints = [
      [0, 1, 2],
      [3, 2, 1],
      [4, 0, 3],
      [1, 4, 2],
      [2, 3, 4],
    ].map((scope) => ({
      scope,
      allowed: solutionsOf({ domains: scope.map((variable) => domains[variable]), constraints: [] }).filter(
        () => random.next() < 0.22,
      ),
    }));
    const definition = { domains, constraints };
    const result = await solveCsp(createCsp(definition));
    expect(result.status).toBe(solutionsOf(definition).length > 0 ? "sat" : "unsat");
    if (result.status === "sat") expect(solves(definition, result.values)).toBe(true);
    seen.add(result.status);
  }
  expect(seen.size).toBe(2);
});
