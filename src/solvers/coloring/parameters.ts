// How colourings are decimated. search/decimation/parameters.ts gives each field's meaning. The values were chosen
// on random graphs with three colours near mean degree 4.5, and have not been fitted for more colours.
import { COMPLEXITY_MARGIN } from "../../search/decimation/attempts.js";
import type { DecimationParameters, StageParameters } from "../../search/decimation/parameters.js";

const SURVEYS: StageParameters = {
  measured: true,
  tolerance: { flooding: 0.1, otherwise: 0.1 },
  patience: 20,
  batchShare: 0.12,
  endPolarisation: 0.02,
  stepSize: 0.0015,
  leastStepOfAll: 0,
  // Every bias starts out equal by symmetry, so the step grows from one vertex.
  growth: 0.02,
  backtrackingRatio: 3 / 4,
  entropyDeficit: COMPLEXITY_MARGIN,
  slowdownPowers: { earlyStep: 1, lateStep: 1 },
  earlyAboveFree: 0,
};

/** With ρ below 1 the messages are never trivial, so they are followed until every variable is fixed. */
export const RELAXED_TOKENS: StageParameters = {
  ...SURVEYS,
  measured: false,
  stepSize: 0.01,
  leastStepOfAll: 0.005,
};

export const COLORING_DECIMATION = {
  // With less, the colours take turns at being favoured everywhere, and flooding falls to the trivial point.
  leastDamping: { flooding: 0.5, otherwise: 0.25 },
  backtracking: SURVEYS,
  // Trivial surveys leave local search a hard graph. Going on at this ρ leaves it almost nothing.
  relaxed: { rho: 0.9, aboveFree: { share: 0, count: 0 }, sweeps: 16, steps: RELAXED_TOKENS },
  // The step does not follow Σ, so the relative complexity has no part.
  complexityPerLiteral: 1,
  slowdown: { perFailure: 2.5, belowComplexity: 0, mostInitial: 1, most: 16 },
  complexityFrom: 0,
  conclusiveFrom: 5000,
  finishAfterFailure: true,
} as const satisfies DecimationParameters;

/** Found on random graphs of 8,000 to 100,000 vertices with 3 to 8 colours. */
export const COLORING_REINFORCEMENT = {
  sweeps: 150,
  rho: 0.96,
  slowdown: { perFailure: 3, most: 243 },
  /** With fewer vertices, or many triangles, it has no more claim on the work than the searches. Not fitted. */
  leadsFrom: 2000,
  /** With this many, local search has no turn before it. */
  beginsFrom: 20_000,
};
