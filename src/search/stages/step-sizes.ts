// Computes the steps of a decimation's next batch, from the decimation's parameters and its last report.
import type { Ranking, Report, StepRule } from "../../engine/engine.js";
import { traitsOf } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import type { StepParameters } from "./step-parameters.js";

/** What is settled once the first messages of an attempt have been judged. */
export interface Conditions {
  readonly variables: number;
  /** The mean number of variables in a constraint. */
  readonly meanLength: number;
  readonly flooding: boolean;
  /** The mean |bias| of the free variables under the attempt's first messages. */
  readonly polarisation: number;
  /** The factor by which the steps are more careful than usual. See `slowdownPowers`. */
  readonly slowdown: number;
  /** Whether a small Σ, and no failed attempt, is the reason for the slowdown. */
  readonly slowedByComplexity?: boolean;
  /** A number that is uniform in [0, 1), given to an attempt that is to differ from earlier attempts by chance. */
  readonly draw?: number;
}

interface BatchSettings {
  readonly step: StepRule;
  readonly ranking: Ranking;
  /** The attempt has failed if Φ falls below this. */
  readonly leastEntropy: number;
}

/** The settings of the next batch. `entropy` is Φ, if Φ is being measured. */
export function settingsFor(
  steps: StepParameters,
  { variables, meanLength, flooding, polarisation, slowdown, draw }: Conditions,
  free: number,
  entropy: number | undefined,
): BatchSettings {
  const { entropyStep, leastReleased, certitude, entropyDeficit, slowdownPowers: powers } = steps;
  const slowed = (value: number, power = 0): number => value / slowdown ** power;
  const freeShare = Math.max(1, free) / variables;

  let size = Math.max(steps.stepSize, (steps.leastStepOfAll ?? 0) / freeShare);
  if (entropyStep && entropy !== undefined) {
    const perVariable = Math.max(0, entropy) / Math.max(1, free);
    const wanted = Math.min(
      slowed(entropyStep.gain, powers.gain) * perVariable,
      entropyStep.rootGain * Math.sqrt(perVariable),
    );
    size = Math.min(entropyStep.most, Math.max(entropyStep.least, wanted));
  }
  size = slowed(size, freeShare > (steps.earlyAboveFree ?? 0) ? powers.earlyStep : powers.lateStep);
  if (steps.growth !== undefined)
    size = Math.min(size, (steps.growth * (variables - free)) / Math.max(1, free));

  let { backtrackingRatio } = steps;
  if (leastReleased) {
    const released = Math.min(
      leastReleased.most,
      leastReleased.share * leastReleased.perLiteral ** (meanLength - 3),
    );
    backtrackingRatio = Math.max(backtrackingRatio, released / (released + size));
  }

  let ranking: Ranking = "bias";
  if (certitude && entropy !== undefined && slowdown > certitude.fromSlowdown) {
    const [low, high] = certitude.drawnFrom;
    const { untilFree, untilFreeIfLong } = certitude;
    const usual = untilFree + (untilFreeIfLong - untilFree) * Math.max(0, Math.min(1, meanLength - 3));
    if (freeShare > (draw === undefined ? usual : low + draw * (high - low))) ranking = "certitude";
  }

  const deficit = entropyDeficit
    ? entropyDeficit.fixed +
      slowed(entropyDeficit.perRoot, freeShare > 1 / 2 ? powers.deficit : 0) * Math.sqrt(variables)
    : Infinity;
  return {
    step: {
      tolerance: slowed(steps.tolerance[flooding ? "flooding" : "otherwise"], powers.tolerance),
      patience: steps.patience,
      size: Math.min(1, size),
      backtrackingRatio,
      trivialPolarisation: Math.max(steps.endPolarisation, slowed((steps.endShare ?? 0) * polarisation, 1)),
    },
    ranking,
    leastEntropy: -deficit,
  };
}

/** The support from which a variable is locked now, so that its clauses can be dropped. */
export function lockingSupportFor(
  { locking, slowdownPowers: { lockingFree = 0, lockingSupport = 0 } }: StepParameters,
  { variables, slowdown }: Conditions,
  { free, freeEntropy }: Report,
): number | undefined {
  if (!locking || free / variables >= locking.belowFree / slowdown ** lockingFree) return undefined;
  const risk = Math.max(1 - locking.support, (locking.gain * freeEntropy) / Math.max(1, free));
  return 1 - risk / slowdown ** lockingSupport;
}

/** Whether Φ is measured after each batch. */
export function isMeasured({ entropyDeficit }: StepParameters, rule: Rule): boolean {
  return entropyDeficit !== undefined && traitsOf(rule).hasFreeEntropy;
}
