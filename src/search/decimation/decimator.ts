// Decimation (Braunstein, Mézard and Zecchina, "Survey Propagation: An Algorithm for Satisfiability"): fix the
// most biased variables, let the messages follow, and repeat until they are trivial. With backtracking (Marino,
// Parisi and Ricci-Tersenghi, "The Backtracking Survey Propagation Algorithm for Solving Random K-SAT Problems"),
// each step also releases the variables that have lost their support. The messages need not converge between
// steps: the complexity Σ shows what the last steps have cost, and sets the size of the next.
import type { Damping } from "../../engine/damping.js";
import { polarisationOf } from "../../engine/engine.js";
import type { Batch, Engine, Ranking, Report } from "../../engine/engine.js";
import { isSurveyRule, traitsOf, withRho } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Run } from "../run.js";
import { Checkpoints } from "./checkpoints.js";
import type { StageParameters } from "./parameters.js";
import { lockingSupportFor, settingsFor } from "./steps.js";
import type { Conditions } from "./steps.js";

/** The sweeps from random messages, in batches: the first, the second, and each later one. */
export const FIRST_BATCHES = [8, 4, 8];
const MOST_FIRST_SWEEPS = 200;
/** Messages are steady when a sweep moves the summed |bias| by less than this share, and a batch moves Φ by that. */
const STEADY = { biasPerSweep: 0.015, entropy: 0.1 };
/** Steady messages have converged well enough once their total change is below this multiple of the summed |bias|. */
const FIRST_TOLERANCE = 1.5;
const BATCH_SWEEPS = { least: 4, most: 64 };
/** Below this polarisation, the first messages favour no value. */
const UNPOLARISED = 0.02;
/** Unpolarised surveys are symmetric, not trivial, if |Σ| is above this for each variable and above the summed |bias|. */
const SYMMETRIC_FROM = 1e-4;
/**
 * A symmetry is broken by fixing this share of the variables, then ever more, with a few sweeps after each, until
 * the polarisation is this high. The first values are arbitrary and cost Σ, so they are few.
 */
const SYMMETRY_BREAKING = { firstShare: 0.001, growth: 1.4, sweeps: 2, polarisation: 0.15 };
/** The messages have stopped converging when this many batches in a row step only because patience has run out. */
const MOST_UNCONVERGED_BATCHES = 6;
/** With only this share of the variables free, a negative Φ is a few contradictions that local search may repair. */
const REPAIRABLE_BELOW_FREE = 0.22;
/** Messages whose polarisation falls to this share in one batch are becoming trivial, and Φ means nothing meanwhile. */
const VANISHING = 0.5;
/** Dropping clauses costs a few sweeps, so it waits until the free variables have fallen to this share. */
const DROP_SPACING = 0.93;

/**
 * Fixing variables can only lose clusters. A Σ that rises by this share and this much for each √N is not counting them,
 * as where a formula is symmetric under negation, and is no reason for small steps. Uniform formulas stay within half.
 */
const MISLEADING_RISE = { share: 0.05, perRoot: 0.03 };

/** Where the sweeps from random messages have led. */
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

/** Moves one engine through the sweeps and steps of an attempt. */
export class Decimator {
  constructor(
    private readonly run: Run,
    private readonly engine: Engine,
    private rule: Rule,
    private readonly damping: Damping,
  ) {}

  /** Sweeps from random messages until they can be judged. A steady Φ below `leastEntropy` is judgement enough. */
  async *firstMessages(stage: StageParameters, leastEntropy = -Infinity): Steps<FirstMessages> {
    const { damping } = this;
    let before: Report | undefined;
    let steadyBatches = 0;
    for (let batch = 0, sweeps = 0; ; batch++) {
      const unconverged =
        batch > 2 && before !== undefined && before.totalChange > FIRST_TOLERANCE * before.biasSum;
      const size = FIRST_BATCHES[Math.min(batch, FIRST_BATCHES.length - 1)];
      const report = yield* this.sweep(
        stage,
        {
          sweeps: size,
          damping: before ? damping.value : damping.opening,
        },
        unconverged ? PRIORITY.normal : PRIORITY.high,
      );
      sweeps += size;
      damping.observe(report);
      if (polarisationOf(report) <= UNPOLARISED) {
        const least = Math.max(report.biasSum, SYMMETRIC_FROM * report.free);
        const symmetric = isSurveyRule(this.rule) && Math.abs(report.freeEntropy) > least;
        return { fixedPoint: symmetric ? "symmetric" : "trivial", report, sweeps };
      }
      // On their way to the trivial point, messages change little from sweep to sweep while their biases drain.
      steadyBatches = before !== undefined && isSteady(before, report) ? steadyBatches + 1 : 0;
      // Φ can pause at the bottom of a swing, so one that would end the attempt must hold for two batches.
      const steady = steadyBatches >= (report.freeEntropy < leastEntropy ? 2 : 1);
      if (steady && report.totalChange <= FIRST_TOLERANCE * report.biasSum)
        return { fixedPoint: "converged", report, sweeps };
      if (sweeps >= MOST_FIRST_SWEEPS || (steady && report.freeEntropy < leastEntropy))
        return { fixedPoint: "unconverged", report, sweeps };
      before = report;
    }
  }

  /** Fixes variables until the surveys favour some values, or have become trivial. */
  async *breakSymmetry(stage: StageParameters, first: Report): Steps<Report> {
    const { firstShare, growth, sweeps, polarisation } = SYMMETRY_BREAKING;
    for (let count = Math.ceil(firstShare * first.free); ; count = Math.ceil(growth * count)) {
      await this.engine.select(count, 0);
      const report = yield* this.sweep(stage, { sweeps, damping: this.damping.value });
      if (polarisationOf(report) >= polarisation || report.freeEntropy <= SYMMETRIC_FROM * report.free)
        return report;
    }
  }

  /** Changes ρ, and lets the messages follow. */
  async *relax(rho: number, sweeps: number, stage: StageParameters): Steps<Report> {
    this.rule = withRho(this.rule, rho);
    await this.engine.adjust({ rho, ranking: "bias" });
    return yield* this.sweep(stage, { sweeps, damping: this.damping.value });
  }

  /** Steps from the state of `first` until the messages are trivial. Gives nothing if Φ runs out or they diverge. */
  async *decimate(stage: StageParameters, conditions: Conditions, first: Report): Steps<Report | undefined> {
    const { run, engine, damping } = this;
    const measured = this.measures(stage);
    const checkpoints = new Checkpoints(engine, first);
    let ranking: Ranking = "bias";
    let freeAtDrop = first.free;
    let unconvergedBatches = 0;
    let misleading = false;
    const { share, perRoot } = MISLEADING_RISE;
    const mostEntropy = (1 + share) * Math.abs(first.freeEntropy) + perRoot * Math.sqrt(conditions.variables);
    for (let report = first; ;) {
      misleading ||= conditions.slowedByComplexity === true && report.freeEntropy > mostEntropy;
      const settings = misleading
        ? settingsFor(stage, { ...conditions, slowdown: 1 }, report.free, undefined)
        : settingsFor(stage, conditions, report.free, measured ? report.freeEntropy : undefined);
      const { step } = settings;
      if (settings.ranking !== ranking) await engine.adjust({ ranking: (ranking = settings.ranking) });
      const sweeps = Math.max(
        BATCH_SWEEPS.least,
        Math.min(BATCH_SWEEPS.most, Math.round(stage.batchShare / step.size)),
      );
      const before = report;
      report = yield* this.sweep(stage, { sweeps, damping: damping.value, step });
      const vanishing = polarisationOf(report) < VANISHING * polarisationOf(before);
      if (measured && !vanishing && report.freeEntropy < settings.leastEntropy) {
        // A slow decline is the problem's doing. A sudden fall is the messages', which have begun to oscillate.
        if (before.freeEntropy > 0 && (await checkpoints.goBack(run.nextSeed()))) {
          damping.raise();
          freeAtDrop = first.free;
          report = (yield* this.firstMessages(stage)).report;
          continue;
        }
        if (!report.halted && report.free > REPAIRABLE_BELOW_FREE * first.free) return undefined;
      }
      if (report.halted) return report;

      const steps = report.steps - before.steps;
      if (steps > 0)
        unconvergedBatches = before.idle + sweeps >= step.patience * steps ? unconvergedBatches + 1 : 0;
      if (unconvergedBatches >= MOST_UNCONVERGED_BATCHES) return undefined;
      if (unconvergedBatches > 0 && steps > 0) damping.raise();
      damping.observe(report);
      if (step.backtrackingRatio > 0) await checkpoints.offer(report, step.size);
      const lockingSupport = lockingSupportFor(stage, conditions, report);
      if (lockingSupport !== undefined && report.free < DROP_SPACING * freeAtDrop) {
        await engine.dropSatisfied(lockingSupport);
        freeAtDrop = report.free;
      }
    }
  }

  private measures(stage: StageParameters): boolean {
    return stage.measured && traitsOf(this.rule).hasFreeEntropy;
  }

  private async *sweep(
    stage: StageParameters,
    batch: Batch,
    priority: number = PRIORITY.high,
  ): Steps<Report> {
    const report = await this.run.sweep(this.engine, { ...batch, measure: this.measures(stage) }, this.rule);
    yield priority;
    return report;
  }
}
