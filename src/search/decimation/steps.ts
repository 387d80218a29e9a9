// From a stage's parameters and the last report to the steps of the next batch.
import type { Ranking, Report, StepRule } from "../../engine/engine.js";
import type { StageParameters } from "./parameters.js";

/** What is settled when an attempt begins. */
export interface Conditions {
  readonly variables: number;
  /** The variables in a constraint, on average. */
  readonly meanLength: number;
  readonly flooding: boolean;
  readonly slowdown: number;
  /** Whether a small Σ is the only reason for that, and no failure. */
  readonly slowedByComplexity?: boolean;
  /** Uniform in [0, 1), in an attempt that is to differ from those before it by chance. */
  readonly draw?: number;
}

export interface BatchSettings {
  readonly step: StepRule;
  readonly ranking: Ranking;
  /** The attempt has failed if Φ falls below this. */
  readonly leastEntropy: number;
}

/** `entropy` is Φ, if it is being measured. */
export function settingsFor(
  stage: StageParameters,
  { variables, meanLength, flooding, slowdown, draw }: Conditions,
  free: number,
  entropy: number | undefined,
): BatchSettings {
  const { entropyStep, leastReleased, certitude, entropyDeficit, slowdownPowers: powers } = stage;
  const slowed = (value: number, power = 0): number => value / slowdown ** power;
  const freeShare = Math.max(1, free) / variables;

  let size = Math.max(stage.stepSize, stage.leastStepOfAll / freeShare);
  if (entropyStep && entropy !== undefined) {
    const perVariable = Math.max(0, entropy) / Math.max(1, free);
    const wanted = Math.min(
      slowed(entropyStep.gain, powers.gain) * perVariable,
      entropyStep.rootGain * Math.sqrt(perVariable),
    );
    size = Math.min(entropyStep.most, Math.max(entropyStep.least, wanted));
  }
  size = slowed(size, freeShare > stage.earlyAboveFree ? powers.earlyStep : powers.lateStep);
  if (stage.growth < Infinity) size = Math.min(size, (stage.growth * (variables - free)) / Math.max(1, free));

  let { backtrackingRatio } = stage;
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

  const deficit =
    slowed(entropyDeficit.perRoot, freeShare > 1 / 2 ? powers.deficit : 0) * Math.sqrt(variables);
  return {
    step: {
      tolerance: slowed(stage.tolerance[flooding ? "flooding" : "otherwise"], powers.tolerance),
      patience: stage.patience,
      size: Math.min(1, size),
      backtrackingRatio,
      trivialPolarisation: stage.endPolarisation,
    },
    ranking,
    leastEntropy: -entropyDeficit.fixed - deficit,
  };
}

/** The support from which a variable is locked now, so that its clauses can be dropped. */
export function lockingSupportFor(
  { locking, slowdownPowers: { lockingFree = 0, lockingSupport = 0 } }: StageParameters,
  { variables, slowdown }: Conditions,
  { free, freeEntropy }: Report,
): number | undefined {
  if (!locking || free / variables >= locking.belowFree / slowdown ** lockingFree) return undefined;
  const risk = Math.max(1 - locking.support, (locking.gain * freeEntropy) / Math.max(1, free));
  return 1 - risk / slowdown ** lockingSupport;
}
