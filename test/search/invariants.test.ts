// The searches under their thorough checks, on problems too large for test/package/call-sequences.test.ts. Only these
// last long enough to delete learnt clauses, to start a second walker, or to leave a local minimum.
import { expect, it } from "vitest";
import { Pace } from "../../src/base/pace.js";
import { createFormula, maxsat, randomKSat } from "../../src/index.js";
import { TRUE } from "../../src/problem/cnf/assignment.js";
import { buildFactorGraph } from "../../src/problem/cnf/factor-graph.js";
import { Solver } from "../../src/search/cdcl/solver.js";
import { ProbSat } from "../../src/search/local/probsat.js";
import { color, randomGraph } from "../../src/tokens.js";
import { useThoroughChecks } from "../support/checks.js";
import { pigeonhole } from "../support/formulas.js";
import { isProper } from "../support/graphs.js";

useThoroughChecks();
const pace = new Pace();

it("CDCL keeps its watches and its trail through a deletion of learnt clauses", async () => {
  const solver = await Solver.create(await buildFactorGraph(createFormula(pigeonhole(6)), pace), pace);
  solver["nextReduction"] = 60;
  expect([solver.search(Infinity), solver["reductions"]]).toEqual(["unsat", 1]);
});

it.each([
  [3, 5],
  [7, 100],
])("two probSAT walkers keep their counts on %i-SAT", async (k, alpha) => {
  const graph = await buildFactorGraph(randomKSat({ k, variables: 60, alpha }), pace);
  const walk = await ProbSat.create(graph, new Uint8Array(60).fill(TRUE), { seed: 1, threads: 2 }, pace);
  try {
    for (let turn = 0; turn < 3; turn++) await walk.advance(1e5, 2);
    await walk.launch(1e5, 1)();
    expect(walk.takeFlips()).toBeGreaterThan(300);
  } finally {
    await walk.dispose();
  }
});

it("the searches of MAX-SAT keep their gains", async () => {
  const formula = randomKSat({ variables: 50, alpha: 7 });
  const weights = BigInt64Array.from({ length: formula.clauses }, (_, clause) => BigInt(1 + (clause % 5)));
  const { status, stats } = await maxsat({ ...formula, weights });
  expect([status, stats.flips > 1000]).toEqual(["optimum", true]);
});

it.each(["walk", "bsp"] as const)("the colouring walk keeps its counts under %s", async (strategy) => {
  const graph = randomGraph({ vertices: 300, degree: 4.2 });
  const { colors, stats } = await color(graph, 3, { strategy });
  expect([isProper(graph, 3, colors), stats.flips > 100]).toEqual([true, true]);
});
