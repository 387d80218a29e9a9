// How formulas are decimated. search/decimation/parameters.ts gives each field's meaning. Unless a comment says
// otherwise, a value was found by varying it alone on uniform 3- to 7-SAT of 15,000 to 250,000 variables, for the
// fewest edge updates with no formula lost.
import { ANY_SUPPORT } from "../../engine/engine.js";
import type { DecimationParameters, StageParameters } from "../../search/decimation/parameters.js";

/** Slightly below 0, a decimation may still end within reach of local search. */
const ENTROPY_DEFICIT = { fixed: 2, perRoot: 0.08 };

/** Without releases no error is ever undone, so a step waits for the messages to settle. Flooding takes longer. */
const PLAIN: StageParameters = {
  measured: true,
  tolerance: { flooding: 0.1, otherwise: 0.6 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  // Only for σ > 0, where Φ is not defined. It is the middle of the range that Φ chooses from.
  stepSize: 0.01,
  entropyStep: { gain: 1.2, rootGain: 1, least: 0.004, most: 0.05 },
  leastStepOfAll: 0,
  growth: Infinity,
  backtrackingRatio: 0,
  // No variable is ever released, so each is locked as soon as it is fixed.
  locking: { belowFree: Infinity, support: ANY_SUPPORT, gain: 0 },
  entropyDeficit: ENTROPY_DEFICIT,
  slowdownPowers: { tolerance: 1, earlyStep: 1, lateStep: 1 },
  earlyAboveFree: 0,
};

/**
 * With releases, one sweep a step is enough. Most of the Σ that can be saved goes with the first quarter of the
 * variables, so a slow attempt spends its sweeps there: on small steps, ranking by certitude, and locking nothing.
 */
const BACKTRACKING: StageParameters = {
  measured: true,
  tolerance: { flooding: 1, otherwise: 4 },
  patience: 30,
  batchShare: 0.12,
  endPolarisation: 0.02,
  stepSize: 0.01,
  entropyStep: { gain: 8, rootGain: 0.21, least: 0.001, most: 0.06 },
  leastStepOfAll: 0,
  growth: Infinity,
  backtrackingRatio: 0.7,
  // A larger share only adds noise.
  leastReleased: { share: 0.0008, perLiteral: 5, most: 0.01 },
  locking: { belowFree: 0.92, support: 0.98, gain: 6 },
  entropyDeficit: ENTROPY_DEFICIT,
  // These and `certitude` were found for the highest density solved, on 3- and 4-SAT of a million clauses.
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
  // Certitude would keep the surveys from becoming trivial until Σ is spent, so bias takes over halfway.
  certitude: { fromSlowdown: 1.2, untilFree: 0.5, drawnFrom: [0.25, 0.65] },
};

export const SAT_DECIMATION: DecimationParameters = {
  backtracking: BACKTRACKING,
  plain: PLAIN,
  // Trivial surveys on a formula that is still dense leave local search a long way to go. Decimating on a little
  // closer to BP is several times faster.
  relaxed: {
    rho: 0.8,
    aboveFree: 0.6,
    sweeps: 4,
    steps: { ...structuredClone(PLAIN), tolerance: { flooding: 0.1, otherwise: 4 } },
  },
  // Fitted so that plain decimation stops working at the same relative complexity for each k.
  complexityPerLiteral: 2.4,
  slowdown: { perFailure: 3, belowComplexity: 0.011, mostInitial: 12, most: 16 },
  // Orders of magnitude, not fitted: where surveys begin to describe a formula, and where refutation is out of reach.
  complexityFrom: 1000,
  conclusiveFrom: 10_000,
  finishAfterFailure: false,
};
