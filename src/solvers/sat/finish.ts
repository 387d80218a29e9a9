// From the values that a decimation has fixed to a model, by local search.
import { FALSE, FREE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { simplify } from "../../problem/cnf/simplify.js";
import { startWalk, walkFor } from "../../search/local/walker.js";
import type { Run } from "../../search/run.js";
import { completeAssignment } from "../../search/local/probsat.js";

export interface Decimated {
  readonly fixed: Assignment;
  readonly biases: ArrayLike<number>;
  readonly edgeUpdates: number;
}

/** A few violated clauses are a local matter, and deserve no more patience in a larger formula. */
const WORK_PER_VIOLATION = 5e7;
/** This much work per edge update takes about a third as long as the updates did. */
const WORK_PER_UPDATE = 0.03;
/**
 * Left to itself near the threshold, a walk from one violated clause makes ever more of them. Held to the fixed
 * values by these weights in turn, it strays only as far as a repair needs.
 */
const ANCHORS = [0.3, 0.45, 0.65, 1];

/** Makes a flip away from a fixed value `weight` times as likely as it would be. */
function anchor(preferences: Float32Array, fixed: Assignment, weight: number): void {
  preferences.fill(1);
  for (let variable = 0; variable < fixed.length; variable++)
    if (fixed[variable] !== FREE) preferences[2 * variable + FALSE - fixed[variable]] = weight;
}

/**
 * Walks over the free variables from the signs of their biases. If it sticks, the rest of the formula is either
 * hard or has a small contradiction, so it takes turns with a walk over all variables. Each gets about `work` at most.
 */
export async function finish(
  run: Run,
  graph: FactorGraph,
  { fixed, biases, edgeUpdates }: Decimated,
  care: number,
  work = Infinity,
): Promise<Assignment | undefined> {
  const edges = graph.literals.length;
  const start = completeAssignment(fixed, biases, run.nextSeed());
  // Giving up costs a new decimation, so a long one earns the walks more time.
  const patience = 40 * edges + care * Math.min(1e7, edges ** 2) + WORK_PER_UPDATE * edgeUpdates;
  const perViolation = care * WORK_PER_VIOLATION;
  if (!fixed.some(Boolean))
    return (await walkFor(run, await startWalk(run, graph, start), work, patience, perViolation))
      ? start
      : undefined;

  const rest = await run.timed("finish", () => simplify(graph, fixed, run.pace));
  const narrow = rest.clauses === 0 || rest.shortest > 0 ? await startWalk(run, rest, start) : undefined;
  // At first, a violation is worth about as much work as it takes to set up the other walk.
  if (narrow && (await walkFor(run, narrow, work / 2, patience, 2 * edges + 1e6))) return start;

  const preferences = new Float32Array(2 * graph.variables);
  const wide = await startWalk(run, graph, start.slice(), preferences);
  const turns = 2 * ANCHORS.length;
  for (const weight of ANCHORS) {
    anchor(preferences, fixed, weight);
    for (const walk of narrow ? [wide, narrow] : [wide])
      if (await walkFor(run, walk, work / turns, patience / turns, perViolation)) return walk.assignment;
  }
  return undefined;
}
