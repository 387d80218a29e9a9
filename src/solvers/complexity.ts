// The complexity Σ of a whole problem, as `scan` records it.
import type { Runner } from "../engine/engine.js";
import { withEngine } from "../engine/engine-source.js";
import type { Run } from "../search/run.js";
import type { Subject } from "../search/stages/attempt.js";
import { converge } from "../search/stages/converge.js";

export interface Measurement {
  readonly complexity: number;
  readonly converged: boolean;
}

/** The goal for measuring Σ. Σ is stationary at the fixed point, so a loose tolerance gives it to many digits. */
export const MEASURING = { tolerance: 2e-3, sweeps: 200 };

type Surveys = Pick<Subject, "schedule" | "leastDamping"> & { createEngine(): Promise<Runner> };

/** Sweeps a subject's surveys to their fixed point, and gives Σ there. */
export function measureComplexity(run: Run, subject: Surveys): Promise<Measurement> {
  return withEngine(subject.createEngine(), async (engine) => {
    const messages = {
      schedule: subject.schedule(),
      damping: run.options.damping,
      leastDamping: subject.leastDamping?.flooding,
    };
    const { converged } = await converge(run, engine, { ...MEASURING, ...messages });
    const { freeEntropy } = await engine.run({ sweeps: 0, damping: 0, measure: true });
    return { complexity: freeEntropy, converged };
  });
}
