// The methods that solve a problem of tables, through its encoding as a formula.
import { range, sum } from "../../base/arrays.js";
import type { Values } from "../../engine/engine.js";
import { workPerTableEdge } from "../../engine/reference/token-engine.js";
import type { PassingAlgorithm } from "../../engine/reference/tokens/create.js";
import { SP } from "../../engine/rule.js";
import type { RhoRule } from "../../engine/rule.js";
import { cspEngine, suitsGpu } from "../../engine/token-engines.js";
import type { Encoding } from "../../problem/cnf/direct-encoding.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Csp } from "../../problem/csp/csp.js";
import { extentOf } from "../../problem/csp/token-limits.js";
import { PRIORITY, resumable, withPriority } from "../../search/method.js";
import type { Method, Steps } from "../../search/method.js";
import { portfolio } from "../../search/portfolio.js";
import { asksForMessages, withOwnSeeds } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { attemptOnce } from "../../search/stages/attempt.js";
import type { Attempt, Subject } from "../../search/stages/attempt.js";
import { decimateInBatches } from "../../search/stages/decimate.js";
import { judge } from "../../search/stages/judge.js";
import { COLORING_DECIMATION, NEVER_TRIVIAL_STEPS } from "../coloring/parameters.js";
import { formulaApart } from "../sat/auto.js";
import { searchMethods } from "../sat/searches.js";
import type { CspOptions } from "./types.js";

const DEFAULT_GAMMA = 0.5;
/** By default, tokens are passed only on tables this small. On larger tables, a single sweep takes seconds. */
const AFFORDABLE = { domain: 6, scope: 12 };
/** A decimation that is not the first method saves up the work of this many sweeps before it starts. */
const SETUP_SWEEPS = 20;
/** The work of the search from a decimation's values: for each edge of the encoding, and at least. Not fitted: it is about what the decimation costs. */
const FINISH_WORK = { perEdge: 2000, least: 1e7 };

/** The messages that the options name. For "dtp" there are none. */
export function passingOf({
  algorithm = "weighted-ptp",
  rho = DEFAULT_GAMMA,
}: CspOptions): { algorithm: PassingAlgorithm; rule: RhoRule } | undefined {
  if (algorithm === "dtp") return undefined;
  const rule = algorithm === "ptp" ? SP : ({ kind: "rho", rho } as const);
  return { algorithm: algorithm === "weighted-ptp" ? "ptp" : algorithm, rule };
}

export function asksForTokens(options: CspOptions): boolean {
  return asksForMessages(options) || (options.algorithm ?? options.rho) !== undefined;
}

/** Searches from a decimation's values. The searches only start there, so a wrong value costs time and never the answer. */
async function* searchFrom(run: Run, csp: Csp, encoding: Encoding, graph: FactorGraph, fixed: Values): Steps {
  const biases = new Float32Array(graph.variables);
  csp.domains.forEach((size, variable) => {
    for (const value of fixed[variable] > 0 ? range(size) : [])
      biases[encoding.has(variable, value) >> 1] = value + 1 === fixed[variable] ? 1 : -0.5;
  });
  const work = Math.max(FINISH_WORK.least, FINISH_WORK.perEdge * graph.literals.length);
  const outcome = yield* portfolio(run, searchMethods(run, graph, { biases }), { work });
  if (outcome.status !== "unsat") yield { strategy: "bsp" };
  return outcome;
}

/**
 * The methods for a problem, each of which gives a model of the encoding. `tokens` are the values that pruning has left
 * to each variable.
 */
export function cspMethods(run: Run<CspOptions>, csp: Csp, encoding: Encoding, tokens: number[]): Method[] {
  const { graph } = encoding;
  const [passing, asked, extent] = [passingOf(run.options), asksForTokens(run.options), extentOf(csp)];
  if (!passing || !(asked || (extent.domain <= AFFORDABLE.domain && extent.scope <= AFFORDABLE.scope)))
    return [...searchMethods(run, graph), ...formulaApart(run, graph)];

  const [decimating, searching] = asked ? [run, withOwnSeeds(run)] : [withOwnSeeds(run), run];
  const searches = searchMethods(searching, graph);
  const { algorithm, rule } = passing;
  const edges = sum(csp.constraints.map(({ scope }) => scope.length));
  const subject: Subject = {
    variables: csp.domains.length,
    meanLength: edges / Math.max(1, csp.constraints.length),
    leastDamping: COLORING_DECIMATION.leastDamping,
    rule,
    async createEngine() {
      if (suitsGpu(csp, algorithm)) await run.engines.open(edges);
      return cspEngine(
        run.engines,
        csp,
        tokens,
        algorithm,
        run.engines.settings(rule, decimating.seeds.next(), "flooding"),
      );
    },
    schedule: () => "flooding",
  };
  // Tables take the steps of colouring, which have not been tuned for them.
  async function* recipe(attempt: Attempt): Steps {
    yield* decimateInBatches(attempt, NEVER_TRIVIAL_STEPS, yield* judge(attempt, NEVER_TRIVIAL_STEPS));
    const fixed = await attempt.engine.readValues();
    await attempt.close();
    return yield* searchFrom(decimating, csp, encoding, graph, fixed);
  }
  const setup = SETUP_SWEEPS * workPerTableEdge(csp) * edges;
  const steps = attemptOnce(decimating, subject, recipe);
  // These messages give no complexity, and so no sign of whether they are on course.
  const method = resumable(
    run.budget,
    { name: "token passing", strategy: "bsp", setup, usesHelpers: true },
    asked ? steps : withPriority(PRIORITY.normal, steps),
  );
  return asked ? [method, ...searches] : [...searches, method, ...formulaApart(run, graph)];
}
