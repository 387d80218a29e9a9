// The numbers that drive a decimation. Each problem has one record of them, which says how they were found.
// bench/parameters.js measures another value of any field.
import type { ReinforcementParameters } from "../reinforcement.js";

/** How the steps of one stage of a decimation are sized. Shares are of the free variables unless stated. */
export interface StageParameters {
  /** Whether the free entropy Φ is measured after each batch, where the rule has one. Under SP it is Σ. */
  readonly measured: boolean;
  /** A step waits until the messages' total change is below this share of the summed |bias| … */
  readonly tolerance: { readonly flooding: number; readonly otherwise: number };
  /** … or for this many sweeps. */
  readonly patience: number;
  /** A batch of sweeps should fix this share. Φ is measured, and clauses are dropped, only between batches. */
  readonly batchShare: number;
  /** The stage ends once the polarisation is below this. */
  readonly endPolarisation: number;
  /** The step size, unless it follows Φ. */
  readonly stepSize: number;
  /** What a step costs in Φ grows with its size, so the size can be `gain` times Φ per free variable, within limits. */
  readonly entropyStep?: {
    readonly gain: number;
    /** A large step costs as the square of its size, so the size is also at most this times the root of that. */
    readonly rootGain: number;
    readonly least: number;
    readonly most: number;
  };
  /** A step fixes at least this share of all the variables, so that the last ones do not take for ever. */
  readonly leastStepOfAll: number;
  /** A step fixes at most this share of the number that are fixed already. A symmetric start needs that. */
  readonly growth: number;
  /** Variables released per variable fixed. */
  readonly backtrackingRatio: number;
  /** However small the step, it releases this share with constraints of three variables, and more with longer ones. */
  readonly leastReleased?: { readonly share: number; readonly perLiteral: number; readonly most: number };
  /**
   * Once less than `belowFree` of all variables are free, those with this much support are locked for good. With Φ
   * to spare, a support of 1 − `gain`·Φ per free variable is enough.
   */
  readonly locking?: { readonly belowFree: number; readonly support: number; readonly gain: number };
  /** The attempt has failed once Φ is below −(`fixed` + `perRoot`·√N). */
  readonly entropyDeficit: { readonly fixed: number; readonly perRoot: number };
  /** Each field is the power of the attempt's slowdown by which something is divided. Absent ones are 0. */
  readonly slowdownPowers: {
    readonly tolerance?: number;
    readonly gain?: number;
    /** The step size while more than `earlyAboveFree` of the variables are free, and after that. */
    readonly earlyStep?: number;
    readonly lateStep?: number;
    /** The free share at which locking begins, and the distance of its support from 1. */
    readonly lockingFree?: number;
    readonly lockingSupport?: number;
    /** The part of `entropyDeficit` that grows with N, while over half of the variables are free. */
    readonly deficit?: number;
  };
  readonly earlyAboveFree: number;
  /** Above this slowdown, variables are ranked by certitude until the free share falls to `untilFree`. */
  readonly certitude?: {
    readonly fromSlowdown: number;
    readonly untilFree: number;
    /** The same with constraints of four variables or more, in between for a mean length in between. */
    readonly untilFreeIfLong: number;
    /** Attempts at the largest slowdown draw `untilFree` from this range. */
    readonly drawnFrom: readonly [number, number];
  };
}

export interface DecimationParameters {
  /** The damping that the messages start with, where the usual one is too low. */
  readonly leastDamping?: { readonly flooding: number; readonly otherwise: number };
  /** The steps of `bsp`, and of every problem that has only one kind. */
  readonly backtracking: StageParameters;
  /** The steps of `sid`, where the problem has that strategy. */
  readonly plain?: StageParameters;
  /** Once the surveys are trivial, it locks what it has fixed and goes on at a lower ρ. */
  readonly relaxed?: {
    readonly rho: number;
    /** On the host, local search is the faster way on unless more than this share or number of variables is free. */
    readonly aboveFree: { readonly share: number; readonly count: number };
    /** Sweeps at the new ρ before the first step. */
    readonly sweeps: number;
    readonly steps: StageParameters;
    /** Whether the step size is multiplied by the share that is free at the start. The less, the harder the rest. */
    readonly stepFollowsFree?: boolean;
  };
  /** Where the problem's engines can reinforce its surveys. */
  readonly reinforcement?: ReinforcementParameters & {
    /** Below the first of these initial slowdowns decimation is faster, and above the second it reaches further. */
    readonly slowdowns: readonly [number, number];
    readonly leastDamping: { readonly flooding: number; readonly otherwise: number };
  };
  /**
   * The relative complexity is Σ over the summed |bias|, divided by this for each variable of a constraint past
   * the third. It says how far the problem is from the threshold, on one scale for every k.
   */
  readonly complexityPerLiteral: number;
  /** An attempt's slowdown makes its steps smaller and its finish longer. */
  readonly slowdown: {
    /** It is 1 at first, and each failure multiplies it by this. */
    readonly perFailure: number;
    /** Below this relative complexity, backtracking is slowed in proportion, by `mostInitial` at most. */
    readonly belowComplexity: number;
    readonly mostInitial: number;
    /** Slower steps would only repeat the same decisions, so later attempts draw one from half of this to all. */
    readonly most: number;
  };
  /** From this many variables, a clearly negative Σ is given as the reason for having no answer. */
  readonly complexityFrom: number;
  /** From this many, even a slightly negative one is, and `auto` may stop for it. */
  readonly conclusiveFrom: number;
  /** Whether the finish runs even after the messages have failed to converge or Φ has run out. */
  readonly finishAfterFailure: boolean;
}
