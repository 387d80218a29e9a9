// The stage that checks a negative Σ before it is reported as evidence that there is no solution. The first messages
// are judged well before they converge, which is enough to end an attempt. But Σ counts clusters only at a fixed point,
// so evidence needs more sweeps.
import type { Steps } from "../method.js";
import { GAVE_UP, NEGATIVE_BUT_UNCONVERGED, NEGATIVE_COMPLEXITY } from "../outcome.js";
import type { Failure } from "../outcome.js";
import type { Attempt } from "./attempt.js";
import { UNPOLARISED } from "./first-messages.js";

/** Above a threshold, surveys swing unless they are damped this heavily. */
const DAMPING = 0.7;
const BATCH_SWEEPS = 8;
/** The surveys have converged once their total change, before damping, is below this share of the summed |bias|. */
const TOLERANCE = 0.25;
/** The stage gives up once a batch leaves more than this share of the change that the batch before it left. */
const STALLED_ABOVE = 0.95;

/** Sweeps the surveys of the whole problem to a fixed point, and returns the reason that the attempt may give. */
export async function* confirmNegative(attempt: Attempt): Steps<Failure> {
  const { damping = DAMPING } = attempt.run.options;
  for (let before = Infinity; ;) {
    const report = yield* attempt.sweep({ sweeps: BATCH_SWEEPS, damping, measure: true });
    // In a regular formula, every bias is 0 by symmetry.
    const biasSum = Math.max(report.biasSum, UNPOLARISED * report.free);
    const change = report.totalChange / (1 - damping) / biasSum;
    if (change <= TOLERANCE) return report.freeEntropy < 0 ? NEGATIVE_COMPLEXITY : GAVE_UP;
    if (!(change < STALLED_ABOVE * before)) return NEGATIVE_BUT_UNCONVERGED;
    before = change;
  }
}
