// The attempts that solve a formula by its messages. `tuned` is the attempt of the strategy `auto`.
import type { Report } from "../../engine/engine.js";
import type { Rule } from "../../engine/rule.js";
import { assignmentOf } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP, NO_CONVERGENCE } from "../../search/outcome.js";
import type { Failure, Outcome } from "../../search/outcome.js";
import type { Run } from "../../search/run.js";
import type { Attempt } from "../../search/stages/attempt.js";
import { confirmNegative } from "../../search/stages/confirm.js";
import { decimateInBatches } from "../../search/stages/decimate.js";
import { FIRST_BATCHES } from "../../search/stages/first-messages.js";
import { judge, sweepsToDecimate } from "../../search/stages/judge.js";
import type { Judgement } from "../../search/stages/judge.js";
import { reinforce } from "../../search/stages/reinforce.js";
import { relax } from "../../search/stages/relax.js";
import type { Relaxation } from "../../search/stages/relax.js";
import { retry } from "../../search/stages/retry.js";
import type { StepParameters } from "../../search/stages/step-parameters.js";
import { certainValues, finish } from "./finish.js";
import { SAT_DECIMATION } from "./parameters.js";
import { formulaSubject } from "./subject.js";
import type { SolveOptions } from "./types.js";
import { hasTwinClauses } from "./uniformity.js";

/** An attempt at a formula. It returns undefined to leave the formula to the local search that runs beside it. */
export type FormulaRecipe = (attempt: Attempt, graph: FactorGraph) => Steps<Outcome | undefined>;

export async function* tuned(attempt: Attempt, graph: FactorGraph): Steps<Outcome | undefined> {
  const { backtracking, endingEarly } = SAT_DECIMATION;
  let judgement = yield* judge(attempt, backtracking, (first) =>
    suitsReinforcement(attempt, first) ? sweepsToReinforce(first) : sweepsToDecimate(first, backtracking),
  );
  if (suitsReinforcement(attempt, judgement)) {
    const outcome = yield* reinforceAndFinish(attempt, graph, judgement);
    if (outcome.status !== "unknown") return outcome;
    await attempt.begin();
    yield { strategy: "bsp" };
    judgement = yield* judge(attempt, backtracking);
  }
  // A caller who asks for the residual formula gets one whose surveys are trivial, so the decimation does not end
  // early.
  const end = yield* decimateInBatches(
    attempt,
    wantsResidual(attempt) ? backtracking : endingEarly,
    judgement,
  );
  if (!end) return yield* failureOf(attempt, graph, judgement);
  const relaxation = relaxationAfter(attempt, judgement, end);
  if (!relaxation && isUntouched(judgement, end)) return undefined;
  const fixed = assignmentOf(await attempt.engine.readValues());
  if (relaxation) yield* relax(attempt, relaxation, judgement);
  const tentative = relaxation && assignmentOf(await attempt.engine.readValues());
  return yield* finish(attempt, graph, { fixed, tentative });
}

/**
 * The attempt of `sid`, `bsp` and `bp-decimation`. With `besideWalk`, an attempt that has fixed no variable leaves the
 * formula to the walk beside it.
 */
export function decimating(steps: StepParameters, { besideWalk = false } = {}): FormulaRecipe {
  return async function* (attempt, graph) {
    const judgement = yield* judge(attempt, steps);
    const end = yield* decimateInBatches(attempt, steps, judgement);
    if (!end) return yield* failureOf(attempt, graph, judgement);
    if (besideWalk && isUntouched(judgement, end)) return undefined;
    return yield* finish(attempt, graph, { fixed: assignmentOf(await attempt.engine.readValues()) });
  };
}

/** The attempt of the strategy `reinforce`. */
export async function* reinforcing(attempt: Attempt, graph: FactorGraph): Steps<Outcome | undefined> {
  const judgement = yield* judge(attempt, SAT_DECIMATION.backtracking, sweepsToReinforce);
  if (judgement.fixedPoint === "negative" || judgement.fixedPoint === "unconverged")
    return yield* failureOf(attempt, graph, judgement);
  return yield* reinforceAndFinish(attempt, graph, judgement);
}

/** Makes up to `attempts` attempts at a formula by one recipe. */
export function attemptsAt(
  run: Run,
  graph: FactorGraph,
  rule: Rule,
  recipe: FormulaRecipe,
  attempts: number,
): Steps {
  const retries = { ...SAT_DECIMATION.retries, attempts };
  return retry(run, formulaSubject(run, graph, rule), (attempt) => recipe(attempt, graph), retries);
}

async function* reinforceAndFinish(attempt: Attempt, graph: FactorGraph, { conditions }: Judgement): Steps {
  const { reinforcement, conclusiveFrom } = SAT_DECIMATION;
  const least = reinforcement.leastDamping[attempt.scheduleKind];
  const damping = attempt.run.options.damping ?? Math.max(least, attempt.damping.value);
  yield* reinforce(attempt, { ...reinforcement, slowdown: conditions.slowdown, damping, neutral: 0 });
  // Nearly every variable is frozen by now, so in a large formula another attempt does more good than an anchored walk.
  const anchors = graph.variables >= conclusiveFrom ? [] : undefined;
  return yield* finish(attempt, graph, { fixed: certainValues(await attempt.engine.readBiases()), anchors });
}

function sweepsToReinforce({ conditions }: Judgement): number {
  return SAT_DECIMATION.reinforcement.sweeps * conditions.slowdown;
}

/**
 * Whether an attempt of `auto` should reinforce. On a GPU it does not, since steering needs a readback every few
 * sweeps. Nor does it in a run that must give a residual formula, which needs fixed values.
 */
function suitsReinforcement(attempt: Attempt, { fixedPoint, conditions }: Judgement): boolean {
  const { above, upTo } = SAT_DECIMATION.reinforcesAtSlowdown;
  const slowdown = conditions.slowdown / attempt.slowdown;
  return (
    fixedPoint === "converged" &&
    slowdown > above &&
    slowdown <= upTo &&
    !isOnDevice(attempt) &&
    !wantsResidual(attempt)
  );
}

/** How to go on once the surveys are trivial, where that is faster than local search. */
function relaxationAfter(attempt: Attempt, judgement: Judgement, { free }: Report): Relaxation | undefined {
  const {
    relaxation,
    relaxesAboveFree: { share, count },
  } = SAT_DECIMATION;
  const { variables } = attempt.subject;
  // Surveys that vanish in the first two batches mean a formula so easy that local search needs no help.
  const easy = judgement.fixedPoint === "trivial" && judgement.sweeps <= FIRST_BATCHES[0] + FIRST_BATCHES[1];
  if (easy || free <= (isOnDevice(attempt) ? 0 : Math.min(share * variables, count))) return undefined;
  // The fewer variables are free, the harder the rest of the formula is, so the steps are smaller.
  const stepSize = relaxation.steps.stepSize * (free / variables);
  return { ...relaxation, steps: { ...relaxation.steps, stepSize } };
}

const wantsResidual = ({ run }: Attempt): boolean => (run.options as SolveOptions).residual === true;

const isOnDevice = ({ engine }: Attempt): boolean => engine.name === "gpu";

/** Whether the messages never favoured a value, so that no variable is fixed. */
function isUntouched({ fixedPoint, conditions }: Judgement, end: Report): boolean {
  return fixedPoint !== "converged" && end.free === conditions.variables;
}

/** Why an attempt whose messages were of no use, or whose decimation failed, has no answer. Undefined if Σ means nothing. */
async function* failureOf(
  attempt: Attempt,
  graph: FactorGraph,
  { fixedPoint, complexity = 0 }: Judgement,
): Steps<Failure | undefined> {
  if (fixedPoint === "unconverged") return NO_CONVERGENCE;
  const { complexityFrom, conclusiveFrom } = SAT_DECIMATION;
  const trustedFrom = fixedPoint === "negative" ? complexityFrom : conclusiveFrom;
  if (complexity >= 0 || graph.variables < trustedFrom) return GAVE_UP;
  if (await hasTwinClauses(graph, attempt.run.budget)) return undefined;
  // After a decimation, the engine's surveys are no longer those of the whole formula.
  if (fixedPoint !== "negative") await attempt.begin();
  return yield* confirmNegative(attempt);
}
