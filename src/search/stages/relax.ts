// Once the surveys are trivial, they give no more advice, and local search would have to solve the rest alone. Messages
// at a lower ρ, nearer to belief propagation, still favour values there. This stage decimates on by those messages.
import { ANY_SUPPORT } from "../../engine/engine.js";
import { withRho } from "../../engine/rule.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";
import { decimateInBatches } from "./decimate.js";
import type { Judgement } from "./judge.js";
import type { StepParameters } from "./step-parameters.js";

export interface Relaxation {
  readonly rho: number;
  /** The sweeps at the new ρ before the first step. */
  readonly sweeps: number;
  readonly steps: StepParameters;
}

/**
 * Locks the fixed variables, and decimates on at a lower ρ. The values that this stage adds may violate a few
 * constraints.
 */
export async function* relax(
  attempt: Attempt,
  { rho, sweeps, steps }: Relaxation,
  judgement: Judgement,
): Steps<void> {
  await attempt.engine.dropSatisfied(ANY_SUPPORT);
  attempt.rule = withRho(attempt.rule, rho);
  await attempt.engine.adjust({ rho, ranking: "bias" });
  const report = yield* attempt.sweep({ sweeps, damping: attempt.damping.value });
  yield* decimateInBatches(attempt, steps, { ...judgement, fixedPoint: "converged", report });
}
