// The numbers of MAX-SAT. Unless a comment says otherwise, a value was found by varying it on uniform 2- to 4-SAT of
// 15,000 to 30,000 variables, with and without weights.
import type { StepParameters } from "../../search/stages/step-parameters.js";

/**
 * The re-weighting y, for each mean weight. The best lies between 4 and 14, and is the higher the fewer and the lighter
 * the violated clauses are. So quick decimations try `first`, and go up or down by `factor` while each step gains a little.
 */
export const REWEIGHTING = { first: 6, factor: 1.5, mostSteps: 4, leastGain: 0.005 };

/** The first decimation that is not a quick one has this slowdown. */
export const FIRST_SLOWDOWN = 5;

/** A ρ just below 1 keeps the messages from becoming trivial while clauses are still to be chosen for violation. */
export const SOFT_RHO = 0.97;

export const SOFT_RETRIES = { perFailure: 3, most: 729 };

/** With soft clauses Φ is negative from the start and says nothing about the steps, so it is not measured. */
export const SOFT_STEPS: StepParameters = {
  // The first four are those of SAT.
  tolerance: { flooding: 1, otherwise: 4 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  // Steps of one size throughout do better than smaller and smaller ones.
  stepSize: 0.0125,
  leastStepOfAll: 0.0125,
  backtrackingRatio: 0.75,
  // Many releases lower the cost by a tenth. Locking would make a sweep three times as fast, and raise the cost as much.
  leastReleased: { share: 0.05, perLiteral: 1, most: 0.05 },
  slowest: 243,
  slowdownPowers: { earlyStep: 1, lateStep: 1 },
};

/** Temperatures are in mean weights of the violated clauses, or of all the soft ones where none are known yet. */
export const ANNEALING = {
  /** A hard clause counts as so many of the heaviest soft one. Not fitted. */
  hardPenalty: 2,
  /** Not fitted. The first temperature grows as the root of the clauses of a variable, where they are more than `usualDegree`. */
  alone: { from: 0.45, usualDegree: 13, to: 0.08, firstPasses: 4, growth: 2 },
  /** A small problem gains more from many annealings than from slow ones, so from `fromPasses` on they grow less. */
  small: { upToVariables: 1000, fromPasses: 64, growth: 1.2 },
  /** After a decimation, a quench does nearly all that can be done. The passes are for each unit of slowdown. */
  finish: { quenchPasses: 4, from: 0.13, to: 0.05, passes: 4 },
};

/**
 * The rounds of clause weighting take these hardnesses in turn: the first stays near models of the hard clauses, and the
 * second crosses between them. A round ends after so many flips without a new best, and each turn is longer. Chosen on
 * three structured files.
 */
export const WEIGHTING = { hardnesses: [3, 0.05], flipsPerVariable: 5, growth: 1.3 };
