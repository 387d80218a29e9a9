// Which engine passes the messages of a factor graph.
import type { Pace } from "../base/pace.js";
import type { Model } from "../problem/factors/model.js";
import type { EngineSource } from "./engine-source.js";
import type { FactorEngine, Semiring } from "./factor-engine.js";
import { ReferenceFactorEngine } from "./reference/factor-engine.js";

export async function factorEngine(
  source: EngineSource,
  model: Model,
  semiring: Semiring,
  pace: Pace,
): Promise<FactorEngine> {
  const session = await source.session();
  if (session)
    return (await import("./gpu/factor-engine.js")).GpuFactorEngine.create(model, semiring, session, pace);
  if (source.name === "reference") return new ReferenceFactorEngine(model, semiring, pace);
  return (await import("./cpu/factor-engine.js")).CpuFactorEngine.create(
    model,
    semiring,
    source.threads,
    pace,
  );
}
