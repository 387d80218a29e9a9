// Decimation (Braunstein, Mézard and Zecchina, "Survey Propagation: An Algorithm for Satisfiability"): fix the
// most biased variables, let the messages follow, and repeat until they say nothing more. With backtracking
// (Marino, Parisi and Ricci-Tersenghi, "The Backtracking Survey Propagation Algorithm for Solving Random K-SAT
// Problems"), each step also releases the variables that have lost their support. The messages never converge
// between steps; the complexity Σ shows how much room for error is left, and sets the size of the next steps.
import type { Damping } from "../../engine/damping.js";
import type { Engine, Ranking, Report, StepRule } from "../../engine/engine.js";
import { Checkpoints } from "./checkpoints.js";
import type { Run } from "../run.js";

export interface Plan extends StepRule {
  readonly ranking: Ranking;
  /** The support from which a variable is locked after the batch, so that its clauses can be dropped. */
  readonly lock?: number;
  /** The attempt is doomed once Σ is below this. */
  readonly leastComplexity: number;
}

/** How one attempt is driven. */
export interface Recipe {
  /** How to step in the next batch, given the last one's report. */
  plan(report: Report): Plan;
  /** Whether Σ is defined for the engine's rule. */
  readonly measure: boolean;
}

/** The free variables' mean |bias| below which messages are trivial, and a local search does better. */
export const TRIVIAL_BIAS = 0.02;

export const FIRST_BATCH = 8;
const MOST_FIRST_SWEEPS = 200;
/** The first messages are good enough to judge by once the residual is below this share of the summed |bias|. */
const FIRST_TOLERANCE = 1.5;
/** The share of the free variables that one batch should fix. Σ is looked at once a batch. */
const BATCH_SHARE = 0.12;
/** An attempt has stopped converging when this many batches in a row step only for lack of patience. */
const MOST_FORCED_BATCHES = 6;
/** With only this share of the variables free, a negative Σ is a few contradictions that local search may repair. */
const LAST_STRETCH = 0.22;

export type Verdict = "trivial" | "settled" | "unsettled";

/** Whether the last batch has changed the biases and Σ by little. */
function isSteady(before: Report, report: Report): boolean {
  return (
    Math.abs(report.biasSum - before.biasSum) < 0.015 * report.sweeps * report.biasSum &&
    Math.abs(report.complexity - before.complexity) <= 0.1 * Math.abs(report.complexity) + 1
  );
}

/** Sweeps from random messages until they can be judged. A steady Σ below `hopeless` is judgement enough. */
export async function firstMessages(
  run: Run,
  engine: Engine,
  damping: Damping,
  measure: boolean,
  hopeless = -Infinity,
): Promise<{ verdict: Verdict; report: Report; sweeps: number }> {
  let before: Report | undefined;
  for (let sweeps = 0; ;) {
    const size = sweeps === FIRST_BATCH ? FIRST_BATCH / 2 : FIRST_BATCH;
    const report = await run.sweep(engine, {
      sweeps: size,
      damping: before ? damping.value : damping.opening,
      measure,
    });
    sweeps += size;
    damping.observe(report);
    if (report.biasSum <= TRIVIAL_BIAS * report.free) return { verdict: "trivial", report, sweeps };
    // On their way to the trivial point, messages change little from sweep to sweep while their biases drain.
    const steady = before !== undefined && isSteady(before, report);
    if (steady && report.residual <= FIRST_TOLERANCE * report.biasSum)
      return { verdict: "settled", report, sweeps };
    if (sweeps >= MOST_FIRST_SWEEPS || (steady && report.complexity < hopeless))
      return { verdict: "unsettled", report, sweeps };
    before = report;
  }
}

/** Steps from the state of `first` until the messages are trivial. Says why not, if they never are. */
export async function decimate(
  run: Run,
  engine: Engine,
  first: Report,
  recipe: Recipe,
  damping: Damping,
): Promise<Report | "doomed" | "no-convergence"> {
  const checkpoints = new Checkpoints(engine, first);
  let ranking: Ranking = "bias";
  let freeAtDrop = first.free;
  let forced = 0;
  for (let report = first; ;) {
    const { ranking: wanted, lock, leastComplexity, ...step } = recipe.plan(report);
    if (wanted !== ranking) await engine.tune({ ranking: (ranking = wanted) });
    const sweeps = Math.max(8, Math.min(64, Math.round(BATCH_SHARE / step.advance)));
    const before = report;
    report = await run.sweep(engine, { sweeps, damping: damping.value, step, measure: recipe.measure });
    if (recipe.measure && report.complexity < leastComplexity) {
      // A slow decline is the formula's doing. A sudden fall is the messages', which have begun to oscillate.
      if (before.complexity > 0 && (await checkpoints.goBack(run.nextSeed()))) {
        damping.raise();
        freeAtDrop = first.free;
        report = (await firstMessages(run, engine, damping, true)).report;
        continue;
      }
      if (!report.halted && report.free > LAST_STRETCH * first.free) return "doomed";
    }
    if (report.halted) return report;
    const steps = report.steps - before.steps;
    if (steps > 0) forced = before.idle + sweeps >= step.patience * steps ? forced + 1 : 0;
    if (forced >= MOST_FORCED_BATCHES) return "no-convergence";
    if (forced > 0 && steps > 0) damping.raise();
    damping.observe(report);
    if (step.swaps > 0) await checkpoints.offer(report, step.advance);
    if (lock !== undefined && report.free < 0.93 * freeAtDrop) {
      await engine.dropSatisfied(lock);
      freeAtDrop = report.free;
    }
  }
}
