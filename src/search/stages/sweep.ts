import { polarisationOf } from "../../engine/engine.js";
import type { Batch, Report, Runner } from "../../engine/engine.js";
import type { Figures } from "../reporter.js";
import type { Meters } from "../run.js";

/** What reports say of a batch beside its own figures. */
export interface Label {
  readonly attempt?: number;
  /** What Φ is called, if the batch has measured it: under SP it is the complexity. */
  readonly freeEntropy?: "complexity" | "entropy";
}

export function figuresOf(report: Report, phase: Figures["phase"], label: Label): Figures {
  return {
    phase,
    attempt: label.attempt,
    free: report.free,
    residual: (report.totalChange * report.sweeps) / Math.max(1, report.edgeUpdates),
    complexity: label.freeEntropy === "complexity" ? report.freeEntropy : undefined,
    entropy: label.freeEntropy === "entropy" ? report.freeEntropy : undefined,
    meanBias: polarisationOf(report),
  };
}

/** Runs a batch on an engine, and books its time and work. */
export async function runBatch(
  { budget }: Pick<Meters, "budget">,
  engine: Runner,
  batch: Batch,
): Promise<Report> {
  const report = await budget.timed("propagate", () => engine.run(batch));
  budget.counts.sweeps += report.sweeps;
  budget.counts.edgeUpdates += report.edgeUpdates;
  budget.spend(engine.workPerEdge * report.edgeUpdates);
  return report;
}
