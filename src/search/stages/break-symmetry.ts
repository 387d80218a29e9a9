// In a formula where every literal occurs equally often, every bias is 0 by symmetry, so no variable stands out to be
// fixed. This stage fixes a few variables arbitrarily, until the surveys favour values for the others.
import { polarisationOf } from "../../engine/engine.js";
import type { Report } from "../../engine/engine.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";
import { SYMMETRIC_FROM } from "./first-messages.js";

/**
 * The stage first fixes `firstShare` of the variables, and then ever more, with a few sweeps after each step, until the
 * polarisation is high enough. The first values are arbitrary and cost Σ, so they are few.
 */
const BREAKING = { firstShare: 0.001, growth: 1.4, sweeps: 2, polarisation: 0.15 };

/** For surveys whose biases are all 0: fixes variables until the surveys favour some values, or have become trivial. */
export async function* breakSymmetry(attempt: Attempt, first: Report): Steps<Report> {
  const { firstShare, growth, sweeps, polarisation } = BREAKING;
  for (let count = Math.ceil(firstShare * first.free); ; count = Math.ceil(growth * count)) {
    await attempt.engine.select(count, 0);
    const report = yield* attempt.sweep({ sweeps, damping: attempt.damping.value, measure: true });
    if (polarisationOf(report) >= polarisation || report.freeEntropy <= SYMMETRIC_FROM * report.free)
      return report;
  }
}
