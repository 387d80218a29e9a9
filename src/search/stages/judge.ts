// The stage that opens an attempt. It sweeps from random messages, and judges whether they are converged, trivial,
// negative or unconverged. From their complexity Σ it settles how small the attempt's steps must be, and whether the
// attempt is long enough for a GPU.
import { Random } from "../../base/random.js";
import { polarisationOf } from "../../engine/engine.js";
import type { Report } from "../../engine/engine.js";
import { isSurveyRule } from "../../engine/rule.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";
import { breakSymmetry } from "./break-symmetry.js";
import { firstMessages } from "./first-messages.js";
import type { FirstMessages } from "./first-messages.js";
import type { StepParameters } from "./step-parameters.js";
import { isMeasured, settingsFor } from "./step-sizes.js";
import type { Conditions } from "./step-sizes.js";

/** How far below 0 the Σ of a problem that still has solutions may lie. The margin varies with the root of the size. */
export const COMPLEXITY_MARGIN = { fixed: 2, perRoot: 0.5 };
/** A decimation makes about 1/s full sweeps, where s is its step size with this share of the variables free. */
const TYPICAL_FREE = 0.9;

export function complexityMargin(variables: number): number {
  return COMPLEXITY_MARGIN.fixed + COMPLEXITY_MARGIN.perRoot * Math.sqrt(variables);
}

export interface Judgement extends Omit<FirstMessages, "fixedPoint"> {
  /** What the first messages came to. "negative" stands for surveys whose Σ is below the margin. */
  readonly fixedPoint: FirstMessages["fixedPoint"] | "negative";
  /** Σ, if the messages are surveys that have been measured and are not trivial. */
  readonly complexity?: number;
  readonly conditions: Conditions;
}

function conditionsOf(
  attempt: Attempt,
  steps: StepParameters,
  complexity: number,
  report: Report,
): Conditions {
  const { variables, meanLength } = attempt.subject;
  const { complexitySlowdown: rule, slowest = Infinity } = steps;
  let initial = 1;
  if (rule) {
    const relative = complexity / (rule.perLiteral ** (meanLength - 3) * Math.max(report.biasSum, 1));
    initial = Math.max(1, Math.min(rule.most, rule.below / Math.max(relative, Number.EPSILON)));
  }
  const draw = new Random(attempt.run.seeds.next()).next();
  const slowdown = attempt.slowdown * initial;
  return {
    variables,
    meanLength,
    flooding: attempt.scheduleKind === "flooding",
    polarisation: polarisationOf(report),
    slowedByComplexity: attempt.slowdown === 1 && initial > 1,
    ...(slowdown > slowest ? { slowdown: slowest * (1 - draw / 2), draw } : { slowdown }),
  };
}

async function* judgeHere(attempt: Attempt, steps: StepParameters): Steps<Judgement> {
  const measure = isMeasured(steps, attempt.rule);
  const surveys = measure && isSurveyRule(attempt.rule);
  const margin = complexityMargin(attempt.subject.variables);
  const first = yield* firstMessages(attempt, measure, surveys ? -margin : -Infinity);
  if (surveys) yield { complexity: first.report.freeEntropy };
  const informative = surveys && first.fixedPoint !== "trivial";
  const fixedPoint = informative && first.report.freeEntropy < -margin ? "negative" : first.fixedPoint;
  const report = fixedPoint === "symmetric" ? yield* breakSymmetry(attempt, first.report) : first.report;
  const complexity = informative ? report.freeEntropy : undefined;
  const conditions = conditionsOf(attempt, steps, complexity ?? Infinity, report);
  return { fixedPoint, report, sweeps: first.sweeps, complexity, conditions };
}

/** Whether the first messages favour values that a decimation can fix. */
export function isPolarised({ fixedPoint }: Judgement): boolean {
  return fixedPoint === "converged" || fixedPoint === "symmetric";
}

/** About how many full sweeps a decimation with these steps will make. */
export function sweepsToDecimate(judgement: Judgement, steps: StepParameters): number {
  const { conditions, report, complexity } = judgement;
  if (!isPolarised(judgement)) return 0;
  return 1 / settingsFor(steps, conditions, TYPICAL_FREE * report.free, complexity).step.size;
}

/**
 * Sweeps from random messages, breaks any symmetry, and judges the result. If `sweepsAhead` then shows that a device
 * is worth opening, the attempt begins again on the device.
 */
export async function* judge(
  attempt: Attempt,
  steps: StepParameters,
  sweepsAhead = sweepsToDecimate,
): Steps<Judgement> {
  const judgement = yield* judgeHere(attempt, steps);
  const sweeps = attempt.engine.workPerEdge * sweepsAhead(judgement, steps);
  if (sweeps === 0 || !(await attempt.run.engines.reconsider(sweeps))) return judgement;
  await attempt.begin();
  return yield* judgeHere(attempt, steps);
}
