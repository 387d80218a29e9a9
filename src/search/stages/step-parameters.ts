import type { BySchedule } from "./attempt.js";

/**
 * How the `decimate` stage sizes its steps. Shares are of the free variables unless stated, and a field that is absent
 * sets no rule. Each problem's `parameters.ts` has the values, and bench/parameters.js measures other values of any
 * field.
 */
export interface StepParameters {
  /** A step waits until the messages' total change is below this share of the summed |bias|, or for `patience` sweeps. */
  readonly tolerance: BySchedule;
  readonly patience: number;
  /**
   * A batch of sweeps should fix this share of the free variables. Φ is measured, and clauses are dropped, only between
   * batches.
   */
  readonly batchShare: number;
  /** The stage ends once the polarisation is below this … */
  readonly endPolarisation: number;
  /** … or below this share of the first messages' polarisation. A slowdown divides the share. */
  readonly endShare?: number;
  /** The step size, unless `entropyStep` makes it follow Φ. */
  readonly stepSize: number;
  /** A step fixes at least this share of all the variables, so that the last variables do not take for ever. */
  readonly leastStepOfAll?: number;
  /**
   * A step fixes at most this share of the number of variables that are fixed already. A symmetric start needs such a
   * limit.
   */
  readonly growth?: number;
  /** Variables released per variable fixed. */
  readonly backtrackingRatio: number;
  /** Even the smallest step releases this share with constraints of three variables, and more with longer constraints. */
  readonly leastReleased?: { readonly share: number; readonly perLiteral: number; readonly most: number };
  /**
   * Once less than `belowFree` of all variables are free, the variables with this much support are locked for good.
   * With Φ to spare, a support of 1 − `gain`·Φ per free variable is enough.
   */
  readonly locking?: { readonly belowFree: number; readonly support: number; readonly gain: number };
  /** With this field, Φ is measured after each batch, and the attempt fails once Φ is below −(`fixed` + `perRoot`·√N). */
  readonly entropyDeficit?: { readonly fixed: number; readonly perRoot: number };
  /**
   * What a step costs in Φ grows with its size, so the size is `gain` times Φ per free variable, within limits. A large
   * step costs as the square of its size, so the size is also at most `rootGain` times the root of Φ per free variable.
   */
  readonly entropyStep?: {
    readonly gain: number;
    readonly rootGain: number;
    readonly least: number;
    readonly most: number;
  };
  /**
   * The relative complexity says how far a problem is from its threshold, on one scale for every k. It is Σ over the
   * summed |bias|, divided by `perLiteral` for each variable of a constraint past the third. Where it is under `below`,
   * the steps are slowed in proportion, by a factor of `most` at most.
   */
  readonly complexitySlowdown?: {
    readonly perLiteral: number;
    readonly below: number;
    readonly most: number;
  };
  /**
   * The largest slowdown. Slower steps would only repeat the same decisions, so later attempts draw a slowdown between
   * half of this and all of it.
   */
  readonly slowest?: number;
  /** Each field is the power of the attempt's slowdown by which a setting is divided. An absent power is 0. */
  readonly slowdownPowers: {
    readonly tolerance?: number;
    readonly gain?: number;
    /** The step size while more than `earlyAboveFree` of the variables are free, and afterwards. */
    readonly earlyStep?: number;
    readonly lateStep?: number;
    /** The free share at which locking begins, and the distance of the locking support from 1. */
    readonly lockingFree?: number;
    readonly lockingSupport?: number;
    /** The part of `entropyDeficit` that grows with N, while over half of the variables are free. */
    readonly deficit?: number;
  };
  readonly earlyAboveFree?: number;
  /** Above the slowdown `fromSlowdown`, variables are ranked by certitude until the free share falls to `untilFree`. */
  readonly certitude?: {
    readonly fromSlowdown: number;
    readonly untilFree: number;
    /** `untilFree` for constraints of four variables or more. A mean length between 3 and 4 gets a share in between. */
    readonly untilFreeIfLong: number;
    /** Attempts that draw their slowdown also draw `untilFree`, from this range. */
    readonly drawnFrom: readonly [number, number];
  };
}
