import { MOST_GPU_COLORS, workPerMessage } from "../../engine/reinforced.js";
import type { Coloring } from "../../engine/reinforced.js";
import { reinforcedEngine } from "../../engine/token-engines.js";
import { retry } from "../../search/decimation/attempts.js";
import type { Steps } from "../../search/method.js";
import { reinforce } from "../../search/reinforcement.js";
import { GAVE_UP } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { finishColoring } from "./finish.js";
import { COLORING_REINFORCEMENT as parameters } from "./parameters.js";

/** Reinforces from new fields and finishes, more slowly after each failure. One engine serves every attempt. */
export async function* reinforcement(run: Run, problem: Coloring, attempts: number): Steps {
  const { graph, colors } = problem;
  const { perFailure, most } = parameters.slowdown;
  if (colors === 1) return GAVE_UP;
  if (colors <= MOST_GPU_COLORS)
    await run.engines.open(graph.ends.length, workPerMessage(colors) * parameters.sweeps);
  const engine = await run.timed("propagate", () =>
    reinforcedEngine(run.engines, problem, { seed: run.nextSeed(), pace: run.pace }),
  );
  try {
    return yield* retry(attempts, async function* (failures) {
      if (failures > 0) await engine.restart(run.nextSeed());
      const slowdown = Math.min(most, perFailure ** failures);
      yield* reinforce(run, engine, {
        parameters,
        slowdown,
        damping: run.options.damping ?? 0,
        neutral: 1 / colors,
        variables: graph.variables,
      });
      return yield* finishColoring(run, problem, await engine.readValues(), slowdown);
    });
  } finally {
    await engine.dispose();
  }
}
