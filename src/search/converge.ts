import { Damping } from "../engine/damping.js";
import type { Engine, Report, Schedule } from "../engine/engine.js";
import { withEngine } from "../engine/engine-source.js";
import type { Rule } from "../engine/rule.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import type { Run } from "./run.js";

export interface Convergence {
  /** Converged once no message moves by this much. */
  readonly tolerance: number;
  readonly sweeps: number;
  readonly schedule: Schedule;
  /** Warnings cannot be damped, and on a forest damping only delays the exact answer. */
  readonly undamped?: boolean;
  readonly leastDamping?: number;
}

const BATCH = 16;

/** Sweeps until the messages converge, raising the damping if they oscillate. */
export async function converge(
  run: Run,
  engine: Engine,
  goal: Convergence,
): Promise<Report & { converged: boolean }> {
  if (goal.schedule === "tree")
    return { ...(await run.sweep(engine, { sweeps: 1, damping: 0 })), converged: true };
  const damping = new Damping(
    run.options.damping ?? (goal.undamped ? 0 : undefined),
    goal.schedule,
    goal.leastDamping,
  );
  for (let sweeps = 0; ;) {
    // Damping shrinks each change, and must not pass for convergence.
    const until = goal.tolerance * (1 - damping.value);
    const report = await run.sweep(engine, {
      sweeps: Math.min(BATCH, goal.sweeps - sweeps),
      damping: damping.value,
      until,
    });
    sweeps += report.sweeps;
    if (report.halted || sweeps >= goal.sweeps) return { ...report, sweeps, converged: report.halted };
    damping.observe(report);
  }
}

/** Gableske's criterion for biases that are to guide a search. */
export const GUIDING_TOLERANCE = 0.01;

/** Biases to guide a search. They serve whether or not they have converged. */
export async function guidingBiases(
  run: Run,
  graph: FactorGraph,
  rule: Rule,
  sweeps = 200,
): Promise<ArrayLike<number>> {
  return withEngine(run.createEngine(graph, rule), async (engine) => {
    await converge(run, engine, { tolerance: GUIDING_TOLERANCE, sweeps, schedule: run.engines.schedule });
    return engine.readBiases();
  });
}
