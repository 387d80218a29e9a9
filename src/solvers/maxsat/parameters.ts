// The tuned values of MAX-SAT. Unless a comment says otherwise, a value was found by varying it on uniform 2- to 4-SAT
// of 15,000 to 30,000 variables, with and without weights.
import type { StepParameters } from "../../search/stages/step-parameters.js";

/**
 * The re-weighting y, for a clause of the mean weight. The best y lies between 4 and 14, and is higher where the
 * violated clauses are fewer and lighter. So quick decimations try `first`, and go up or down by `factor` while each
 * step gains a little.
 */
export const REWEIGHTING = { first: 6, factor: 1.5, mostSteps: 4, leastGain: 0.005 };

/** The slowdown of the first decimation after the quick decimations. */
export const FIRST_SLOWDOWN = 5;

/** A ρ just below 1 keeps the messages from becoming trivial while clauses are still to be chosen for violation. */
export const SOFT_RHO = 0.97;

export const SOFT_RETRIES = { perFailure: 3, most: 729 };

/** With soft clauses Φ is negative from the start and says nothing about the steps, so it is not measured. */
export const SOFT_STEPS: StepParameters = {
  // The first four fields have the same values as for SAT.
  tolerance: { flooding: 1, otherwise: 4 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  // Steps of one size throughout do better than ever smaller steps.
  stepSize: 0.0125,
  leastStepOfAll: 0.0125,
  backtrackingRatio: 0.75,
  // Many releases lower the cost by a tenth. Locking would make a sweep three times as fast, and raise the cost as much.
  leastReleased: { share: 0.05, perLiteral: 1, most: 0.05 },
  slowest: 243,
  slowdownPowers: { earlyStep: 1, lateStep: 1 },
};

/**
 * Temperatures are in units of the mean weight of the violated clauses, or of all soft clauses while none is known to
 * be violated.
 */
export const ANNEALING = {
  /** A hard clause counts as this many times the heaviest soft clause. Not fitted. */
  hardPenalty: 2,
  /**
   * An annealing from random values. Its first temperature grows as the root of a variable's clauses, where those are
   * more than `usualDegree`. Not fitted.
   */
  alone: { from: 0.45, usualDegree: 13, to: 0.08, firstPasses: 4, growth: 2 },
  /**
   * A small problem gains more from many annealings than from slow annealings, so from `fromPasses` on the passes grow
   * more slowly.
   */
  small: { upToVariables: 1000, fromPasses: 64, growth: 1.2 },
  /** After a decimation, a quench does nearly all that can be done. The passes are for each unit of slowdown. */
  finish: { quenchPasses: 4, from: 0.13, to: 0.05, passes: 4 },
};

/**
 * The rounds of clause weighting take these hardnesses in turn: the first stays near models of the hard clauses, and
 * the second crosses between such models. A round ends after so many flips without a new best, and each turn is longer
 * than the last. Chosen on three structured files.
 */
export const WEIGHTING = { hardnesses: [3, 0.05], flipsPerVariable: 5, growth: 1.3 };
