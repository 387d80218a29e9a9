// How formulas are decimated. search/stages/step-parameters.ts gives each field's meaning. Unless a comment says
// otherwise, a value was found by varying it on uniform 3- to 7-SAT of 5,000 to 250,000 variables, for the least work.
// Near a threshold a failed attempt costs as much as several successful attempts, so the values stay short of the
// fastest.
import { ANY_SUPPORT } from "../../engine/engine.js";
import type { StepParameters } from "../../search/stages/step-parameters.js";

/** How far Σ may fall below 0. Slightly below 0, a decimation may still end within reach of local search. */
const ENTROPY_DEFICIT = { fixed: 2, perRoot: 0.08 };

/**
 * The steps without backtracking. No error is ever undone, so a step waits for the messages to settle, which takes
 * longer under flooding.
 */
const PLAIN: StepParameters = {
  tolerance: { flooding: 0.1, otherwise: 0.6 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  // This size serves only for σ > 0, where Φ is not defined. Not fitted.
  stepSize: 0.01,
  entropyStep: { gain: 1.2, rootGain: 0.19, least: 0.004, most: 0.05 },
  backtrackingRatio: 0,
  // No variable is ever released, so each is locked as soon as it is fixed.
  locking: { belowFree: Infinity, support: ANY_SUPPORT, gain: 0 },
  entropyDeficit: ENTROPY_DEFICIT,
  slowdownPowers: { tolerance: 1, earlyStep: 1, lateStep: 1 },
};

/**
 * The steps with backtracking, for which one sweep a step is enough. Most of the Σ that care can save is lost with the
 * first quarter of the variables. So a slow attempt spends its sweeps there: it takes small steps, ranks by certitude,
 * and locks nothing.
 */
const BACKTRACKING: StepParameters = {
  // The tolerance is so loose that nearly every sweep has its step, except under flooding.
  tolerance: { flooding: 1, otherwise: 4 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  stepSize: 0.01,
  entropyStep: { gain: 8, rootGain: 0.16, least: 0.001, most: 0.06 },
  backtrackingRatio: 0.7,
  // A larger share only adds noise.
  leastReleased: { share: 0.0008, perLiteral: 5, most: 0.01 },
  // Looser locking would leave contradictions for the finish, which cost more than the dropped clauses save.
  locking: { belowFree: 0.92, support: 0.98, gain: 6 },
  entropyDeficit: ENTROPY_DEFICIT,
  // `perLiteral` is fitted so that an attempt with no slowdown begins to fail at the same relative complexity for each k.
  complexitySlowdown: { perLiteral: 2.9, below: 0.012, most: 12 },
  slowest: 16,
  // With these powers and `certitude`, a slowdown of 3 or more gives the steps that solved the highest densities of 3- and
  // 4-SAT at a million clauses.
  slowdownPowers: {
    tolerance: 1,
    gain: 2.6,
    earlyStep: 1,
    lateStep: 0.6,
    lockingFree: 0.37,
    lockingSupport: 3.6,
    deficit: 1,
  },
  earlyAboveFree: 0.72,
  // Certitude would keep the surveys from becoming trivial until Σ is spent, so bias takes over in time.
  certitude: { fromSlowdown: 1.2, untilFree: 0.5, untilFreeIfLong: 0.7, drawnFrom: [0.25, 0.65] },
};

/**
 * The steps after the surveys have become trivial. Local search would need millions of flips for what is left then.
 * Decimating on a little closer to BP leaves only a few violated clauses to repair, and fewer with smaller steps.
 * Sweeps cost little by then, since most clauses have been dropped.
 */
const RELAXATION: StepParameters = {
  ...BACKTRACKING,
  entropyDeficit: undefined,
  batchShare: 0.4,
  stepSize: 0.035,
  entropyStep: undefined,
  backtrackingRatio: 0.7,
  leastReleased: undefined,
  locking: { belowFree: Infinity, support: 0.99, gain: 0 },
  slowdownPowers: { earlyStep: 0.5, lateStep: 0.5 },
  certitude: undefined,
};

export const SAT_DECIMATION = {
  backtracking: BACKTRACKING,
  /** The steps of `auto`, which end before the surveys are trivial. Further steps would fix variables on weak biases, and leave contradictions that cost more than a walk. */
  endingEarly: { ...BACKTRACKING, endShare: 0.22 },
  plain: PLAIN,
  relaxation: { rho: 0.9, sweeps: 4, steps: RELAXATION },
  /** On the host, local search is faster than relaxing unless more than this share or number of variables is free. */
  relaxesAboveFree: { share: 0.5, count: 600_000 },
  reinforcement: { sweeps: 450, rho: 0.99, leastDamping: { flooding: 0.3, otherwise: 0.1 } },
  /**
   * Reinforcement is tried where Σ calls for a slowdown in this range. Below the range, decimation is faster, and above
   * it, decimation reaches further.
   */
  reinforcesAtSlowdown: { above: 1.7, upTo: 2.6 },
  /** On a uniform formula of such a size, varied reinforcements take the place of slower attempts. */
  varied: { from: 200, upTo: 6000, evenAt: 400, sweeps: { least: 70, most: 200, mostPerVariable: 0.2 } },
  retries: { perFailure: 3, most: 48 },
  /**
   * From this many variables, surveys describe a formula, and a clearly negative Σ is reported as the reason for
   * failing. Not fitted.
   */
  complexityFrom: 1000,
  /** From this many variables, refutation is out of reach, and even a slightly negative Σ may end a run. Not fitted. */
  conclusiveFrom: 10_000,
};
