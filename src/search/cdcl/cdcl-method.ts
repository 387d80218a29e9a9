import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Budget } from "../budget.js";
import { PRIORITY, resumable } from "../method.js";
import type { Method, Steps } from "../method.js";
import { GAVE_UP } from "../outcome.js";
import type { Outcome } from "../outcome.js";
import type { Meters } from "../run.js";
import { Proof } from "./proof.js";
import { Solver } from "./solver.js";

/**
 * The length of a slice of search: `share` of the ticks so far plus `least`, and at most `most` work. A tick is one
 * visit to a watch.
 */
const SLICE = { share: 1 / 32, least: 5000, most: 5e5 };
/**
 * The work of visiting a watch: at least, and at most. It grows as the cube root of the variables past `cached`.
 * Fitted with bench/work.js.
 */
const TICK = { least: 7, most: 40, cached: 2000 };
/** The work of storing and watching the clauses, for each edge, and of compiling the solver's code. */
const SETUP = { perEdge: 30, fixed: 2e5 };
/**
 * The priority is normal while the learnt clauses' mean glue is below `normal`, and halves with each `halving` more.
 * Glue is the number of decision levels in a clause. The SATLIB files that CDCL answers in seconds have a mean glue of
 * 5 to 20. 5- and 7-SAT at the threshold, where the walk wins, have 28 or more.
 */
const GLUE = { normal: 18, halving: 2 };
/** The priority is also normal while this share of the learnt clauses has very little glue, which large random formulas do not reach. */
const LOW_GLUE_SHARE = 0.02;

export function startSolver(
  budget: Budget,
  graph: FactorGraph,
  onProof?: (chunk: Uint8Array) => void,
): Promise<Solver> {
  budget.spend(SETUP.perEdge * graph.literals.length);
  return budget.timed("finish", () =>
    Solver.create(graph, budget, onProof && new Proof(onProof, graph.origins)),
  );
}

/** CDCL's priority. A learnt clause that spans many decision levels rules out next to nothing. */
function priorityOf({ restarts: { usualGlue, lowGlueShare } }: Solver): number {
  const byMean = 2 ** ((GLUE.normal - usualGlue) / GLUE.halving);
  return PRIORITY.normal * Math.min(1, Math.max(byMean, (lowGlueShare / LOW_GLUE_SHARE) ** 4));
}

/** Searches until it has an answer, or `untilAssigned` variables have values. */
export async function* search(
  { budget, reporter }: Meters,
  solver: Solver,
  untilAssigned = Infinity,
): Steps<Outcome | undefined> {
  const workPerTick = Math.min(
    TICK.most,
    TICK.least * Math.cbrt(Math.max(1, solver.variables / TICK.cached)),
  );
  do {
    const { conflicts, ticks } = solver;
    // Short slices at first keep a tiny formula's turns short.
    const slice = Math.min(SLICE.most / workPerTick, SLICE.least + SLICE.share * ticks);
    const status = await budget.timed("finish", () =>
      Promise.resolve(solver.search(ticks + slice, untilAssigned)),
    );
    budget.counts.conflicts += solver.conflicts - conflicts;
    budget.spend(workPerTick * (solver.ticks - ticks));
    if (status === "sat") return { status, values: solver.assignment() };
    if (status === "unsat") return { status, failed: () => solver.failed() };
    await reporter.tick({ phase: "search", conflicts: budget.counts.conflicts });
    yield priorityOf(solver);
  } while (solver.assigned < untilAssigned);
  return undefined;
}

export interface CdclProblem {
  /** The size of the formula, which need not exist before the method starts. */
  readonly edges: number;
  start(): Promise<Solver>;
  /** Turns a model of the formula into the problem's values. */
  decode?(model: ArrayLike<number>): Int32Array;
}

/** Clause learning as a method of the portfolio. It is complete, so it never gives up. */
export function cdclMethod(meters: Meters, problem: CdclProblem): Method {
  async function* steps(): Steps {
    const outcome = (yield* search(meters, await problem.start())) ?? GAVE_UP;
    return outcome.status === "sat" && problem.decode
      ? { ...outcome, values: problem.decode(outcome.values) }
      : outcome;
  }
  const setup = SETUP.fixed + SETUP.perEdge * problem.edges;
  return resumable(meters.budget, { name: "cdcl", strategy: "cdcl", setup, usesHelpers: false }, steps());
}
