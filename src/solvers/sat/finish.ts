// From the values that a decimation has fixed to a model, by local search.
import type { Values } from "../../engine/engine.js";
import { assignmentOf, completeAssignment, FALSE, FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { freeAround } from "../../problem/cnf/neighbourhood.js";
import { listViolated, simplify, withoutEmpty } from "../../problem/cnf/simplify.js";
import type { Decimated } from "../../search/decimation/attempts.js";
import type { ProbSat } from "../../search/local/probsat.js";
import { isNearMiss, rearrange } from "../../search/local/rearrangement.js";
import { walkFor } from "../../search/local/walker.js";
import { PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";
import { SAT_DECIMATION } from "./parameters.js";
import { startWalk } from "./searches.js";

/**
 * A walk gives up after so much work without a new best: for each edge; a fixed number, which a slow attempt
 * multiplies; and for each edge update, since giving up costs a new decimation.
 */
const PATIENCE = { perEdge: 100, fixed: 2.5e7, perUpdate: 0.2 };
/** A few violated clauses are a local matter, and deserve no more work in a larger formula. */
const WORK_PER_VIOLATION = 1.2e8;
/** Before the walk over all variables exists, a violation is worth about as much work as setting that up takes. */
const FIRST_WORK_PER_VIOLATION = { perEdge: 5, fixed: 2.5e6 };
/** And the walk over the free variables is stuck after this much for each of its own edges, however many are violated. */
const STUCK_AFTER = { perEdge: 40, fixed: 1e6 };
/**
 * Left to itself near the threshold, a walk from one violated clause makes ever more of them. Held to the fixed
 * values by these weights in turn, it strays only as far as a repair needs.
 */
const ANCHORS = [0.3, 0.45, 0.65, 1];

/** A repair frees the fixed variables this deep around the violations. Deeper is no better, and each level is a pass. */
const REPAIR_DEPTH = 2;

/** After a reinforcement, a variable with this |bias| counts as fixed. */
const CERTAIN = 0.99;

export function certainValues(biases: ArrayLike<number>): Assignment {
  return new Uint8Array(biases.length).map((_, variable) =>
    Math.abs(biases[variable]) < CERTAIN ? FREE : biases[variable] > 0 ? TRUE : FALSE,
  );
}

/** Makes a flip away from a fixed value `weight` times as likely as it would be. */
function anchor(preferences: Float32Array, fixed: Assignment, weight: number): void {
  preferences.fill(1);
  for (let variable = 0; variable < fixed.length; variable++)
    if (fixed[variable] !== FREE) preferences[2 * variable + FALSE - fixed[variable]] = weight;
}

function overlay(fixed: Assignment, others: Values): Assignment {
  const values = assignmentOf(others);
  for (let variable = 0; variable < fixed.length; variable++)
    values[variable] = fixed[variable] || values[variable];
  return values;
}

/**
 * Rearranges `near` over the free variables and those around its violations. What that leaves is nearly always a
 * contradiction among the fixed values, which no walk over the free ones could mend, so it goes on over all variables.
 * Returns whether `near` is a model by then.
 */
async function* repair(run: Run, graph: FactorGraph, fixed: Assignment, near: Assignment): Steps<boolean> {
  const { pace } = run;
  const violated = await run.timed("finish", () => listViolated(graph, near, pace));
  if (violated.length === 0) return true;
  if (!isNearMiss(violated.length, graph.variables)) return false;
  const part = await run.timed("finish", async () =>
    simplify(graph, await freeAround(graph, fixed, violated, REPAIR_DEPTH, pace), pace),
  );
  return (yield* rearrange(run, part, near)) || (yield* rearrange(run, graph, near));
}

/**
 * Repairs the relaxed values if there are any. Failing that, it walks over the free variables. If that sticks, the rest
 * of the formula is either hard or has a small contradiction, so it takes turns with a walk over all variables.
 */
export async function* finish(
  run: Run,
  graph: FactorGraph,
  fixed: Assignment,
  { relaxedValues, biases, reinforced, edgeUpdates, slowdown }: Omit<Decimated, "values">,
): Steps {
  const edges = graph.literals.length;
  const start = completeAssignment(
    relaxedValues ? overlay(fixed, relaxedValues) : fixed,
    biases,
    run.nextSeed(),
  );
  if (relaxedValues && (yield* repair(run, graph, fixed, start))) return { status: "sat", values: start };
  const sinceBest =
    PATIENCE.perEdge * edges +
    slowdown * Math.min(PATIENCE.fixed, 4 * edges ** 2 + 1) +
    PATIENCE.perUpdate * edgeUpdates;
  const perViolation = slowdown * WORK_PER_VIOLATION;
  const solved = (walk: ProbSat): Outcome => ({ status: "sat", values: walk.best() });

  const rest = await run.timed("finish", () => simplify(graph, fixed, run.pace));
  const consistent = rest.clauses === 0 || rest.shortest > 0;
  const nothingFixed = rest.literals.length === edges;
  const open = withoutEmpty(rest);
  const { fewestViolated } = run;
  const overFree = await startWalk(run, open, start);
  const first = FIRST_WORK_PER_VIOLATION.perEdge * edges + FIRST_WORK_PER_VIOLATION.fixed;
  const stuck = STUCK_AFTER.perEdge * rest.literals.length + STUCK_AFTER.fixed;
  const settled = yield* nothingFixed
    ? walkFor(run, overFree, { sinceBest, perViolation })
    : withPriority(
        PRIORITY.high,
        walkFor(run, overFree, { sinceBest: Math.min(sinceBest, stuck), perViolation: first }),
      );
  // That walk has not counted the clauses that the fixed values violate.
  run.fewestViolated = fewestViolated;
  run.noteViolated(overFree.fewest + rest.clauses - open.clauses);
  if (settled && consistent) return solved(overFree);
  if (nothingFixed) return GAVE_UP;

  const near = overFree.best().slice();
  if (yield* repair(run, graph, fixed, near)) return { status: "sat", values: near };
  // Nearly every variable is frozen by then, and in a large formula another attempt does more than a walk.
  if (reinforced && graph.variables >= SAT_DECIMATION.conclusiveFrom) return GAVE_UP;

  const overAll = await startWalk(run, graph, near, { preferences: true });
  const patience = { sinceBest: sinceBest / (2 * ANCHORS.length), perViolation };
  for (const weight of ANCHORS) {
    anchor(overAll.preferences, fixed, weight);
    // Most repairs are over in the first turn. After it, the formula may well have a hard part that needs CDCL.
    const priority = weight === ANCHORS[0] ? PRIORITY.high : PRIORITY.normal;
    if (yield* withPriority(priority, walkFor(run, overAll, patience))) return solved(overAll);
    if (consistent && (yield* walkFor(run, overFree, patience))) return solved(overFree);
  }
  return GAVE_UP;
}
