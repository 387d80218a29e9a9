// The stage that decimates as the papers do: converge the messages, let the host take one step, and repeat. Nothing
// adapts, and a contradiction ends the attempt. decimate.ts decimates for speed.
import type { FormulaEngine, Report } from "../../engine/engine.js";
import { isSurveyRule, traitsOf } from "../../engine/rule.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Findings } from "../outcome.js";
import type { Attempt } from "./attempt.js";
import { converge } from "./converge.js";
import type { Convergence } from "./converge.js";
import { figuresOf, runBatch } from "./sweep.js";

/** Keeps the partial assignment of a stepwise decimation, and decides each step. */
export interface Stepper {
  /** Shape [variables], as `Assignment`. */
  readonly values: Uint8Array;
  readonly free: number;
  /** Fixes or releases variables, given the weights of `readWeights`. Returns false if a constraint is violated. */
  step(weights: Float64Array): Promise<boolean>;
}

export interface Stepwise {
  readonly convergence: Convergence;
  /** Whether messages that have not converged end the attempt. */
  readonly unconverged: "stop" | "continue";
  /** The messages are trivial once the free variables' mean weight for a definite value is below this. */
  readonly trivialBelow: number;
}

type StepwiseEnd = Pick<Findings, "ending" | "residualComplexity">;

/** The free variables' mean weight for true or false. Unlike the polarisation, it is not 0 in a symmetric formula. */
function frozenWeightOf(weights: Float64Array, { values, free }: Stepper): number {
  let sum = 0;
  for (let variable = 0; variable < values.length; variable++)
    if (values[variable] === 0) sum += weights[3 * variable] + weights[3 * variable + 1];
  return sum / free;
}

export async function* decimateStepwise(
  attempt: Attempt<FormulaEngine>,
  stepper: Stepper,
  { convergence, unconverged, trivialBelow }: Stepwise,
): Steps<StepwiseEnd> {
  const { run, engine, rule } = attempt;
  const surveys = isSurveyRule(rule);
  const measures = surveys || (run.reporter.tracing && traitsOf(rule).hasFreeEntropy);
  const values = new Uint32Array(stepper.values.length);
  let last: Report | undefined;
  let residualComplexity: number | undefined;
  let consistent = true;
  yield { fixed: stepper.values };
  while (consistent && stepper.free > 0) {
    values.set(stepper.values);
    await engine.writeValues(values);
    const { converged, ...swept } = await converge(run, engine, convergence, attempt.number);
    const measured = measures && converged;
    const { freeEntropy } = measured
      ? await runBatch(run, engine, { sweeps: 0, damping: 0, measure: true })
      : swept;
    if (last) attempt.reportStep({ ...swept, freeEntropy }, measured);
    else if (surveys && converged) yield { complexity: freeEntropy };
    last = swept;
    if (!converged && unconverged === "stop") return { ending: "no-convergence" };

    const weights = await engine.readWeights();
    if (frozenWeightOf(weights, stepper) < trivialBelow) return { ending: "trivial", residualComplexity };
    if (surveys && converged) residualComplexity = freeEntropy;
    consistent = await stepper.step(weights);
    yield PRIORITY.high;
  }
  // No messages are passed after the last step, so its line in a trace repeats the figures of the last sweep, without Φ.
  if (last)
    run.reporter.step({ ...figuresOf(last, "decimate", { attempt: attempt.number }), free: stepper.free });
  return { ending: consistent ? "complete" : "contradiction" };
}
