// The stage that decimates for speed. Between its sweeps, the engine fixes the most biased variables, and releases the
// fixed variables that have lost their support. The messages need not converge between steps: the complexity Σ shows
// what the last steps have cost, and sets the size of the next steps. stepwise.ts decimates as the papers do.
import { polarisationOf } from "../../engine/engine.js";
import type { Ranking, Report } from "../../engine/engine.js";
import type { Steps } from "../method.js";
import type { Attempt } from "./attempt.js";
import { Checkpoints } from "./checkpoints.js";
import { firstMessages } from "./first-messages.js";
import { isPolarised } from "./judge.js";
import type { Judgement } from "./judge.js";
import type { StepParameters } from "./step-parameters.js";
import { isMeasured, lockingSupportFor, settingsFor } from "./step-sizes.js";

const BATCH_SWEEPS = { least: 4, most: 64 };
/** The messages have stopped converging when this many batches in a row step only because patience has run out. */
const MOST_UNCONVERGED_BATCHES = 6;
/**
 * With only this share of the variables free, a negative Φ means just a few contradictions, which local search may
 * repair.
 */
const REPAIRABLE_BELOW_FREE = 0.22;
/** Messages whose polarisation falls to this share in one batch are becoming trivial, and Φ means nothing meanwhile. */
const VANISHING = 0.5;
/** Dropping clauses costs a few sweeps, so it waits until the free variables have fallen to this share. */
const DROP_SPACING = 0.93;
/**
 * Fixing variables can only lose clusters. A Σ that rises by this share, and by this much for each √N, is not counting
 * clusters, and is no reason for small steps. A formula that is symmetric under negation has such a Σ.
 */
const MISLEADING_RISE = { share: 0.05, perRoot: 0.03 };

/**
 * Steps until the messages are trivial, and returns the last report. Returns undefined if the messages were of no use
 * from the start, or if they stop converging or Φ runs out.
 */
export async function* decimateInBatches(
  attempt: Attempt,
  steps: StepParameters,
  judgement: Judgement,
): Steps<Report | undefined> {
  const { report: first, conditions } = judgement;
  if (!isPolarised(judgement)) return judgement.fixedPoint === "trivial" ? first : undefined;
  const { engine, damping } = attempt;
  const measure = isMeasured(steps, attempt.rule);
  const checkpoints = new Checkpoints(engine, first);
  const { share, perRoot } = MISLEADING_RISE;
  const mostEntropy = (1 + share) * Math.abs(first.freeEntropy) + perRoot * Math.sqrt(conditions.variables);
  let ranking: Ranking = "bias";
  let freeAtDrop = first.free;
  let unconvergedBatches = 0;
  let misleading = false;
  for (let report = first; ;) {
    misleading ||= conditions.slowedByComplexity === true && report.freeEntropy > mostEntropy;
    const settings = misleading
      ? settingsFor(steps, { ...conditions, slowdown: 1 }, report.free, undefined)
      : settingsFor(steps, conditions, report.free, measure ? report.freeEntropy : undefined);
    const { step } = settings;
    if (settings.ranking !== ranking) await engine.adjust({ ranking: (ranking = settings.ranking) });
    const wanted = Math.round(steps.batchShare / step.size);
    const sweeps = Math.max(BATCH_SWEEPS.least, Math.min(BATCH_SWEEPS.most, wanted));
    const before = report;
    report = yield* attempt.sweep({ sweeps, damping: damping.value, step, measure });

    const vanishing = polarisationOf(report) < VANISHING * polarisationOf(before);
    if (measure && !vanishing && report.freeEntropy < settings.leastEntropy) {
      // A slow decline of Φ is due to the problem. A sudden fall is due to messages that have begun to oscillate.
      if (before.freeEntropy > 0 && (await checkpoints.goBack(attempt.run.seeds.next()))) {
        damping.raise();
        freeAtDrop = first.free;
        report = (yield* firstMessages(attempt, measure)).report;
        continue;
      }
      if (!report.halted && report.free > REPAIRABLE_BELOW_FREE * first.free) return undefined;
    }
    if (report.halted) return report;

    const taken = report.steps - before.steps;
    if (taken > 0)
      unconvergedBatches = before.idle + sweeps >= step.patience * taken ? unconvergedBatches + 1 : 0;
    if (unconvergedBatches >= MOST_UNCONVERGED_BATCHES) return undefined;
    if (unconvergedBatches > 0 && taken > 0) damping.raise();
    damping.observe(report);

    if (step.backtrackingRatio > 0) await checkpoints.offer(report, step.size);
    const lockingSupport = lockingSupportFor(steps, conditions, report);
    if (lockingSupport !== undefined && report.free < DROP_SPACING * freeAtDrop) {
      await engine.dropSatisfied(lockingSupport);
      freeAtDrop = report.free;
    }
  }
}
