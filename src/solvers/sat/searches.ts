// Local search and clause learning on a formula, as the portfolio takes them.
import { completeAssignment } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { cdclMethod, startSolver } from "../../search/cdcl/cdcl-method.js";
import type { Solver } from "../../search/cdcl/solver.js";
import { ProbSat } from "../../search/local/probsat.js";
import type { ProbSatOptions } from "../../search/local/probsat.js";
import { WalkMethod } from "../../search/local/walk-method.js";
import type { Method } from "../../search/method.js";
import type { Run } from "../../search/run.js";

export function startWalk(
  run: Run,
  graph: FactorGraph,
  start: Assignment,
  options: Omit<ProbSatOptions, "seed"> = {},
): Promise<ProbSat> {
  return run.budget.timed("finish", () =>
    ProbSat.create(graph, start, { ...options, seed: run.seeds.next() }, run.budget),
  );
}

/** A walk on all of the run's threads, from the signs of the biases if there are any. */
export function startWalkFrom(
  run: Run,
  graph: FactorGraph,
  biases: ArrayLike<number> | undefined,
  preferences = false,
): Promise<ProbSat> {
  const start = completeAssignment(new Uint8Array(graph.variables), biases, run.seeds.next());
  return startWalk(run, graph, start, { threads: run.threads, preferences });
}

export interface SearchOptions {
  /** The biases that both searches start from. */
  readonly biases?: ArrayLike<number>;
  readonly onProof?: (chunk: Uint8Array) => void;
}

/** The methods CDCL and the walk, in that order. */
export function searchMethods(
  run: Run,
  graph: FactorGraph,
  { biases, onProof }: SearchOptions = {},
): Method[] {
  const edges = graph.literals.length;
  const walk = new WalkMethod(run, edges, () => startWalkFrom(run, graph, biases));
  const start = async (): Promise<Solver> => {
    const solver = await startSolver(run.budget, graph, onProof);
    solver.phases.walkBest = () => walk.best;
    if (biases) solver.guide(biases);
    else if (walk.best) solver.phases.rephase(0);
    return solver;
  };
  return [cdclMethod(run, { edges, start }), walk];
}
