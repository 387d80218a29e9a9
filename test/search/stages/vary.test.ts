import { expect, it } from "vitest";
import { Pace } from "../../../src/base/pace.js";
import { randomGraph } from "../../../src/coloring.js";
import { randomKSat } from "../../../src/index.js";
import { buildFactorGraph } from "../../../src/problem/cnf/factor-graph.js";
import { arcsOf } from "../../../src/problem/graph/adjacency.js";
import { toEnd } from "../../../src/search/method.js";
import { portfolio } from "../../../src/search/portfolio.js";
import { Run } from "../../../src/search/run.js";
import { VARIED_COLORING } from "../../../src/solvers/coloring/parameters.js";
import { variedMethod as forGraph } from "../../../src/solvers/coloring/varied.js";
import { variedMethod as forFormula } from "../../../src/solvers/sat/varied.js";
import { clausesOf, satisfies } from "../../support/formulas.js";
import { isProper } from "../../support/graphs.js";

async function alone(create, threads = 1) {
  const run = new Run({ threads }, 2e9);
  return Array.from((await toEnd(portfolio(run, [create(run)]))).values);
}

it("varied reinforcements solve 4-SAT near the threshold, with one answer on any number of threads", async () => {
  const formula = randomKSat({ k: 4, variables: 1000, alpha: 9.6 });
  const graph = await buildFactorGraph(formula, new Pace());
  const values = await alone((run) => forFormula(run, graph));
  const model = values.map((value, variable) => (value === 1 ? variable + 1 : -variable - 1));
  expect(satisfies(clausesOf(formula), model)).toBe(true);
  expect(await alone((run) => forFormula(run, graph), 3)).toEqual(values);
});

it("varied reinforcements colour a graph near the threshold", async () => {
  const graph = randomGraph({ vertices: 1000, degree: 4.52 });
  const problem = { graph: await new Pace().finish(arcsOf(graph)), colors: 3 };
  expect(isProper(graph, 3, await alone((run) => forGraph(run, problem, {}, VARIED_COLORING.usual)))).toBe(
    true,
  );
});

it("varied reinforcements colour a random graph of 500 vertices and density 0.1 with 12 colours", async () => {
  const graph = randomGraph({ vertices: 500, degree: 49.5 });
  const problem = { graph: await new Pace().finish(arcsOf(graph)), colors: 12 };
  expect(isProper(graph, 12, await alone((run) => forGraph(run, problem, {}, VARIED_COLORING.rival)))).toBe(
    true,
  );
});

it("varied reinforcements ask for a GPU, so that the result says why it had none", async () => {
  const graph = randomGraph({ vertices: 500, degree: 49.5 });
  const run = new Run({ gpuFrom: 1e9 }, 2e9);
  const idle = run.engines.reasonFor();
  const problem = { graph: await new Pace().finish(arcsOf(graph)), colors: 13 };
  await toEnd(portfolio(run, [forGraph(run, problem, {}, VARIED_COLORING.rival)]));
  expect(run.engines.reasonFor()).not.toBe(idle);
});
