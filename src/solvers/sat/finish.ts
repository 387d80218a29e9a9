// The finish turns the values that a decimation has fixed into a model. Local search sets the variables that are still
// free. If a few clauses stay violated, some fixed values were wrong, and repairs then change those too.
import { completeAssignment, FALSE, FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { freeAround } from "../../problem/cnf/neighbourhood.js";
import { listViolated, simplify, withoutEmpty } from "../../problem/cnf/simplify.js";
import type { Budget } from "../../search/budget.js";
import type { ProbSat } from "../../search/local/probsat.js";
import { isNearMiss, rearrange } from "../../search/local/rearrangement.js";
import { walkFor } from "../../search/local/walker.js";
import { adapted, PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Outcome } from "../../search/outcome.js";
import type { Attempt } from "../../search/stages/attempt.js";
import { startWalk } from "./searches.js";

/**
 * A walk gives up after so much work without a new best. The work has a part for each edge, a fixed part that the
 * attempt's slowdown multiplies, and a part for each edge update of the decimation, since giving up costs a new
 * decimation.
 */
const PATIENCE = { perEdge: 100, fixed: 2.5e7, perUpdate: 0.2 };
/**
 * The most work for each violated clause. A few violated clauses are a local matter, and deserve no more work in a
 * larger formula.
 */
const WORK_PER_VIOLATION = 1.2e8;
/** Before the walk over all variables exists, a violation is worth about the work of setting that walk up. */
const FIRST_WORK_PER_VIOLATION = { perEdge: 5, fixed: 2.5e6 };
/**
 * The walk over the free variables is stuck after this much work for each of its own edges, however many clauses are
 * violated.
 */
const STUCK_AFTER = { perEdge: 40, fixed: 1e6 };
/**
 * Near the threshold, a free walk from one violated clause makes ever more violations. So its flips away from a fixed
 * value get these weights in turn, and it strays only as far as a repair needs.
 */
const ANCHORS = [0.3, 0.45, 0.65, 1];

/**
 * A repair frees the fixed variables this deep around the violations. Deeper is no better, and each level takes a pass
 * over the formula.
 */
const REPAIR_DEPTH = 2;

/** After a reinforcement, a variable with this |bias| counts as fixed. */
const CERTAIN = 0.99;

export function certainValues(biases: ArrayLike<number>): Assignment {
  return new Uint8Array(biases.length).map((_, variable) =>
    Math.abs(biases[variable]) < CERTAIN ? FREE : biases[variable] > 0 ? TRUE : FALSE,
  );
}

/** Makes a flip away from a fixed value `weight` times as likely as it would be. */
export function anchor(preferences: Float32Array, fixed: Assignment, weight: number): void {
  preferences.fill(1);
  for (let variable = 0; variable < fixed.length; variable++)
    if (fixed[variable] !== FREE) preferences[2 * variable + FALSE - fixed[variable]] = weight;
}

/**
 * Rearranges `near` over the free variables and those around its violations. A violation that remains is nearly always
 * a contradiction among the fixed values, so the repair goes on over all variables.
 * Returns whether `near` is a model by then.
 */
async function* repair(
  budget: Budget,
  graph: FactorGraph,
  fixed: Assignment,
  near: Assignment,
): Steps<boolean> {
  const violated = await budget.timed("finish", () => listViolated(graph, near, budget));
  if (violated.length === 0) return true;
  if (!isNearMiss(violated.length, graph.variables)) return false;
  const part = await budget.timed("finish", async () =>
    simplify(graph, await freeAround(graph, fixed, violated, REPAIR_DEPTH, budget), budget),
  );
  return (yield* rearrange(budget, part, near)) || (yield* rearrange(budget, graph, near));
}

/**
 * The fixed values, with the tentative values for the other variables. The fixed values win, since some schedules may
 * have released a fixed value.
 */
function overlay(fixed: Assignment, tentative: Assignment): Assignment {
  for (let variable = 0; variable < fixed.length; variable++)
    tentative[variable] = fixed[variable] || tentative[variable];
  return tentative;
}

/** What an attempt leaves to the finish, beside its engine's biases. */
interface Decimated {
  readonly fixed: Assignment;
  /** The fixed values and more, from the `relax` stage. They may violate a few clauses. */
  readonly tentative?: Assignment;
  /** The weights of the anchored walk, in place of ANCHORS. */
  readonly anchors?: readonly number[];
}

/**
 * Closes the attempt, and repairs the tentative values if there are any. Failing that, it walks over the free variables.
 * If that walk sticks, the rest of the formula is hard or has a small contradiction, so a walk over all variables joins in.
 */
export async function* finish(
  attempt: Attempt,
  graph: FactorGraph,
  { fixed, tentative, anchors = ANCHORS }: Decimated,
): Steps {
  const { run, edgeUpdates, slowdown } = attempt;
  const { budget } = run;
  const edges = graph.literals.length;
  const start = completeAssignment(
    tentative ? overlay(fixed, tentative) : fixed,
    await attempt.engine.readBiases(),
    run.seeds.next(),
  );
  await attempt.close();
  yield { fixed };
  if (tentative && (yield* repair(budget, graph, fixed, start))) return { status: "sat", values: start };
  const sinceBest =
    PATIENCE.perEdge * edges +
    slowdown * Math.min(PATIENCE.fixed, 4 * edges ** 2 + 1) +
    PATIENCE.perUpdate * edgeUpdates;
  const perViolation = slowdown * WORK_PER_VIOLATION;
  const solved = (walk: ProbSat): Outcome => ({ status: "sat", values: walk.best() });

  const rest = await budget.timed("finish", () => simplify(graph, fixed, budget));
  const open = withoutEmpty(rest);
  const violatedByFixed = rest.clauses - open.clauses;
  const overFree = await startWalk(run, open, start);
  const nothingFixed = rest.literals.length === edges;
  const first = FIRST_WORK_PER_VIOLATION.perEdge * edges + FIRST_WORK_PER_VIOLATION.fixed;
  const stuck = STUCK_AFTER.perEdge * rest.literals.length + STUCK_AFTER.fixed;
  const firstPatience = nothingFixed
    ? { sinceBest, perViolation }
    : { sinceBest: Math.min(sinceBest, stuck), perViolation: first };
  const settled = yield* adapted(walkFor(run, overFree, firstPatience), {
    priority: (own) => (nothingFixed ? own : PRIORITY.high),
    findings: (own) => ({ ...own, fewestViolated: overFree.fewest + violatedByFixed }),
  });
  if (settled && violatedByFixed === 0) return solved(overFree);
  if (nothingFixed) return GAVE_UP;

  const near = overFree.best();
  if (yield* repair(budget, graph, fixed, near)) return { status: "sat", values: near };
  if (anchors.length === 0) return GAVE_UP;

  const overAll = await startWalk(run, graph, near, { preferences: true });
  const patience = { sinceBest: sinceBest / (2 * anchors.length), perViolation };
  for (const weight of anchors) {
    anchor(overAll.preferences, fixed, weight);
    // Most repairs are over in the first turn. After it, the formula may well have a hard part that needs CDCL.
    const priority = weight === anchors[0] ? PRIORITY.high : PRIORITY.normal;
    if (yield* withPriority(priority, walkFor(run, overAll, patience))) return solved(overAll);
    if (violatedByFixed === 0 && (yield* walkFor(run, overFree, patience))) return solved(overFree);
  }
  return GAVE_UP;
}
