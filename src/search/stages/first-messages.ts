// The stage that sweeps from random messages until they can be judged, which is well before they have converged.
import { polarisationOf } from "../../engine/engine.js";
import type { Report } from "../../engine/engine.js";
import { isSurveyRule } from "../../engine/rule.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";

/** The sweeps in the first batch, in the second, and in each later batch. */
export const FIRST_BATCHES = [8, 4, 8];
const MOST_SWEEPS = 200;
/** Messages are steady when a sweep moves the summed |bias|, and a batch moves Φ, by less than these shares. */
const STEADY = { biasPerSweep: 0.015, entropy: 0.1 };
/** Steady messages have converged well enough once their total change is below this multiple of the summed |bias|. */
const TOLERANCE = 1.5;
/** Below this polarisation, the messages favour no value. */
export const UNPOLARISED = 0.02;
/** Unpolarised surveys are symmetric, not trivial, if |Σ| is above this for each variable and above the summed |bias|. */
export const SYMMETRIC_FROM = 1e-4;

export interface FirstMessages {
  readonly fixedPoint: "trivial" | "symmetric" | "converged" | "unconverged";
  readonly report: Report;
  readonly sweeps: number;
}

function isSteady(before: Report, report: Report): boolean {
  return (
    Math.abs(report.biasSum - before.biasSum) < STEADY.biasPerSweep * report.sweeps * report.biasSum &&
    Math.abs(report.freeEntropy - before.freeEntropy) <= STEADY.entropy * Math.abs(report.freeEntropy) + 1
  );
}

const isSettled = ({ totalChange, biasSum }: Report): boolean => totalChange <= TOLERANCE * biasSum;

/**
 * Sweeps until the messages can be judged. `measure` asks for Φ after each batch. A steady Φ below `leastEntropy` ends
 * the stage, whether or not the messages have converged.
 */
export async function* firstMessages(
  attempt: Attempt,
  measure: boolean,
  leastEntropy = -Infinity,
): Steps<FirstMessages> {
  const { damping } = attempt;
  let before: Report | undefined;
  let steadyBatches = 0;
  for (let batch = 0, sweeps = 0; ; batch++) {
    const struggling: boolean = batch >= FIRST_BATCHES.length && before !== undefined && !isSettled(before);
    const size = FIRST_BATCHES[Math.min(batch, FIRST_BATCHES.length - 1)];
    const report: Report = yield* attempt.sweep(
      { sweeps: size, damping: before ? damping.value : damping.opening, measure },
      struggling ? PRIORITY.normal : PRIORITY.high,
    );
    sweeps += size;
    damping.observe(report);
    if (polarisationOf(report) <= UNPOLARISED) {
      const least = Math.max(report.biasSum, SYMMETRIC_FROM * report.free);
      const symmetric = isSurveyRule(attempt.rule) && Math.abs(report.freeEntropy) > least;
      return { fixedPoint: symmetric ? "symmetric" : "trivial", report, sweeps };
    }
    // On their way to the trivial point, messages change little from sweep to sweep while their biases drain.
    steadyBatches = before !== undefined && isSteady(before, report) ? steadyBatches + 1 : 0;
    // Φ can pause at the bottom of a swing, so a Φ that would end the attempt must hold for two batches.
    const tooLow = report.freeEntropy < leastEntropy;
    const steady = steadyBatches >= (tooLow ? 2 : 1);
    if (steady && isSettled(report)) return { fixedPoint: "converged", report, sweeps };
    if (sweeps >= MOST_SWEEPS || (steady && tooLow)) return { fixedPoint: "unconverged", report, sweeps };
    before = report;
  }
}
