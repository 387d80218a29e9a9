// The portfolio shares out work, and is fair only if a unit of it takes about as long in every method.
import { Command } from "commander";
import { atOnce, Pace } from "../dist/base/pace.js";
import { SP } from "../dist/engine/rule.js";
import { randomKSat } from "../dist/index.js";
import { buildFactorGraph } from "../dist/problem/cnf/factor-graph.js";
import { encodeCsp } from "../dist/problem/csp/encoding.js";
import { GraphCore } from "../dist/problem/graph/core.js";
import { coloringCsp } from "../dist/engine/token-engines.js";
import { Run } from "../dist/search/run.js";
import { COLORING_METHODS } from "../dist/solvers/coloring/methods.js";
import { cspMethods } from "../dist/solvers/csp/methods.js";
import { formulaMethods } from "../dist/solvers/sat/auto.js";
import { randomGraph } from "../dist/tokens.js";
import { machine, printTable } from "./measure.js";

const { work } = new Command("npm run bench:work --")
  .option("--work <UNITS>", "what each method does at most", Number, 2e8)
  .parse()
  .opts();
const pace = new Pace();
const coreOf = (colors, vertices, degree) =>
  atOnce(GraphCore.of(randomGraph({ vertices, degree }), colors)).graph;

const formula = (k, variables, alpha) => [
  `${k}-SAT, N = ${variables}`,
  async (run) => formulaMethods(run, await buildFactorGraph(randomKSat({ k, variables, alpha }), pace), SP),
];
const graph = (colors, vertices, degree) => [
  `${colors} colours, N = ${vertices}`,
  (run) => COLORING_METHODS.auto(run, { graph: coreOf(colors, vertices, degree), colors }),
];
const tables = (colors, vertices, degree) => [
  `tables of ${colors} values, N = ${vertices}`,
  async (run) => {
    const csp = coloringCsp(coreOf(colors, vertices, degree), colors);
    return cspMethods(
      run,
      csp,
      atOnce(encodeCsp(csp)),
      csp.domains.map(() => 2 ** colors - 1),
    );
  },
];
const PROBLEMS = [
  formula(3, 400, 4.5),
  formula(3, 1000, 4.26),
  formula(3, 10_000, 4.25),
  formula(3, 250_000, 4.25),
  formula(5, 300, 22),
  formula(5, 50_000, 20),
  formula(7, 100, 92),
  formula(7, 10_000, 75),
  graph(3, 1000, 4.8),
  graph(3, 50_000, 4.55),
  graph(5, 10_000, 13),
  tables(3, 2000, 4.6),
  tables(5, 500, 13),
];

const rows = [];
// The first problem is run twice, since its first run includes compiling.
for (const [name, methodsOf] of [PROBLEMS[0], ...PROBLEMS]) {
  const run = new Run({ threads: 1 });
  const cells = [];
  for (const method of await methodsOf(run)) {
    const [start, before] = [performance.now(), run.budget.work];
    await method.advance(work + method.setup, 1);
    cells.push(
      `${method.name} ${((1e6 * (performance.now() - start)) / (run.budget.work - before)).toFixed(1)}`,
    );
    await method.dispose();
  }
  rows.push([name, cells.sort().join(", ")]);
  console.error(rows.at(-1).join(": "));
}
console.log(`Machine: ${machine()}\nNanoseconds for a unit of work, on one thread\n`);
printTable(["problem", "methods"], rows.slice(1));
