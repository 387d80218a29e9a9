// Marginals and the partition function, estimated by belief propagation.
import type { FactorEngine } from "../../engine/factor-engine.js";
import { ReferenceFactorEngine } from "../../engine/reference/factor-engine.js";
import type { LiveValues } from "../../problem/factors/live-values.js";
import { betheLogZ, LEAST_AGREEMENT, restsOnFloor } from "./bethe.js";
import { settle, toFixedPoint, withFactorEngine } from "./propagation.js";
import type { InferRun } from "./propagation.js";
import type { Findings } from "./types.js";

const TOO_EXTREME = "weights meet whose odds are beyond single precision";
/** Past this, the reference's own floor has decided: the messages have become certain and contradict each other. */
const LEAST_LOG_Z = -1e8;

/** An engine's messages in the reference, which can say more about them. */
async function inReference(
  run: InferRun,
  live: LiveValues,
  engine: FactorEngine,
): Promise<ReferenceFactorEngine> {
  if (engine instanceof ReferenceFactorEngine) return engine;
  const reference = new ReferenceFactorEngine(live.model, "sum", run.budget);
  await reference.writePriors(live.logPriors);
  await reference.writeMessages(await engine.readMessages());
  return reference;
}

async function readOut(
  run: InferRun,
  live: LiveValues,
  engine: FactorEngine,
  fixedPoint: Findings,
): Promise<Findings> {
  const { task, edges } = run.options;
  const messages = edges ? await engine.readMessages() : undefined;
  const logZ =
    task === "pr" || engine.name === "reference"
      ? await run.budget.finish(betheLogZ(await inReference(run, live, engine)))
      : undefined;
  const figures = task === "pr" ? { logZ } : { marginals: await engine.readBeliefs() };
  if (logZ === undefined || logZ > LEAST_LOG_Z) return { ...fixedPoint, ...figures, messages };
  const advice =
    "no convergence: messages grow certain and contradict each other, so the evidence may be impossible";
  return { ...fixedPoint, ...figures, messages, converged: false, advice };
}

export function bySumProduct(run: InferRun, live: LiveValues): Promise<Findings> {
  const { model } = live;
  return withFactorEngine(run, model, "sum", live.logPriors, async (engine) => {
    const first = await toFixedPoint(run, engine);
    const isExtreme = model.groups.some(({ leastRatio }) => leastRatio < LEAST_AGREEMENT);
    if (!first.converged || !isExtreme || engine.name === "reference")
      return readOut(run, live, engine, first);
    const reference = await inReference(run, live, engine);
    if (!(await run.budget.finish(restsOnFloor(reference)))) return readOut(run, live, engine, first);
    if ((run.options.engine ?? "auto") !== "auto")
      run.reporter.warn(`${TOO_EXTREME}, so the reference engine takes over from the ${engine.name} engine`);
    const second = await settle(run, reference);
    const totals = {
      sweeps: first.sweeps + second.sweeps,
      engine: reference.name,
      engineReason: TOO_EXTREME,
    } as const;
    return readOut(run, live, reference, { ...second, ...totals });
  });
}
