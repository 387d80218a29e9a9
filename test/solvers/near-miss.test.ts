import { describe, expect, it } from "vitest";
import { range } from "../../src/base/arrays.js";
import { Random } from "../../src/base/random.js";
import { color, colorMarginals, createGraph, randomGraph } from "../../src/coloring.js";
import { createCsp, solveCsp } from "../../src/csp.js";
import { clausesOf, createFormula, randomKSat, solve } from "../../src/index.js";
import { pigeonhole } from "../support/formulas.js";

const edgesOf = ({ edges, ends }) => range(edges).map((edge) => [ends[2 * edge] - 1, ends[2 * edge + 1] - 1]);
const clashesOf = (graph, colors) => edgesOf(graph).filter(([a, b]) => colors[a] === colors[b]).length;

/** Stops a run once its local search has reported. */
function untilWalking() {
  const stop = new AbortController();
  const onProgress = ({ violated }) => violated !== undefined && stop.abort();
  return { signal: stop.signal, onProgress, progressInterval: 0, best: true };
}

describe("the best assignment violates as many constraints as is said", () => {
  it.each([
    [createFormula(pigeonhole(4)), { strategy: "walk", best: true }],
    [randomKSat({ variables: 3000, alpha: 4.6 }), untilWalking()],
  ])("in a formula", async (formula, options) => {
    const { status, best, fewestViolated } = await solve(formula, options);
    const violated = [...clausesOf(formula)].filter(
      (clause) => !clause.some((l) => best[Math.abs(l) - 1] === l),
    );
    expect([status, best.length, violated.length]).toEqual(["unknown", formula.variables, fewestViolated]);
  });

  it("in a graph, with its fixed colours", async () => {
    const graph = randomGraph({ vertices: 400, degree: 7 });
    const { best, fewestViolated } = await color(graph, 3, { ...untilWalking(), fixed: { 1: 3, 2: 1 } });
    expect([best[0], best[1], clashesOf(graph, best)]).toEqual([3, 1, fewestViolated]);
    expect(Math.min(...best)).toBe(1);
  });

  it("in a problem of tables", async () => {
    const forbidden = range(11).map((value) => [value, value]);
    const scopes = range(12).flatMap((a) => range(a).map((b) => [a, b]));
    const csp = createCsp({
      domains: range(12).map(() => 11),
      constraints: scopes.map((scope) => ({ scope, forbidden })),
    });
    const { best, fewestViolated } = await solveCsp(csp, untilWalking());
    expect(scopes.filter(([a, b]) => best[a] === best[b])).toHaveLength(fewestViolated);
  });
});

it("fixed colours and exact marginals agree with enumeration", async () => {
  const statuses = new Set();
  for (const seed of range(60)) {
    const random = new Random(seed);
    const graph = randomGraph({ vertices: 7, degree: 2.5, seed });
    const fixed = range(7).map(() => (random.next() < 0.4 ? 1 + random.below(3) : 0));
    const colorings = range(3 ** 7)
      .map((code) => range(7).map((vertex) => 1 + (Math.floor(code / 3 ** vertex) % 3)))
      .filter(
        (colors) => fixed.every((own, v) => own === 0 || own === colors[v]) && clashesOf(graph, colors) === 0,
      );
    const { status, colors } = await color(graph, 3, { fixed });
    statuses.add(status);
    expect(status).toBe(colorings.length > 0 ? "sat" : "unsat");
    if (colors) expect(colorings).toContainEqual(colors);
    const share = colorings.filter((own) => own[6] === 2).length / colorings.length;
    const { weights } = await colorMarginals(graph, 3, { fixed, exact: true });
    expect(weights[4 * 6 + 1]).toEqual(colors ? expect.closeTo(share, 9) : NaN);
  }
  expect(statuses.size).toBe(2);
});

it("surveys force a vertex whose neighbours have the other colours, and leave the next one free", async () => {
  const graph = createGraph(4, [
    [1, 3],
    [2, 3],
    [3, 4],
  ]);
  const { weights, converged } = await colorMarginals(graph, 3, { algorithm: "sp", fixed: { 1: 1, 2: 3 } });
  expect([converged, ...weights.subarray(8)]).toEqual([
    true,
    ...[0, 1, 0, 0, 0, 0, 0, 1].map((weight) => expect.closeTo(weight, 2)),
  ]);
});

it.each([
  [{ 9: 1 }, /no vertex "9"/],
  [{ 1: 4 }, /colour 4, which is not from 1 to 3/],
  [[1], /array of 2 colours/],
])("refuses the fixed colours %j", (fixed, message) =>
  expect(color(createGraph(2, []), 3, { fixed })).rejects.toThrow(message),
);
