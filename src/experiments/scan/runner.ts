import { hasCode } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { Pace } from "../../base/pace.js";
import { EngineSource, withEngine } from "../../engine/engine-source.js";
import { converge } from "../../search/converge.js";
import { Run } from "../../search/run.js";
import type { RunOptions } from "../../search/types.js";
import type { Instance } from "../../solvers/problem-kind.js";
import { checkRunCount, kindOf, MEASURE_ONLY, plannedRun } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";
import { versionOf } from "./records.js";
import type { ScanRecord } from "./records.js";

/** Σ is stationary at the fixed point, so a loose tolerance gives it to many digits. */
const CONVERGENCE = { tolerance: 2e-3, sweeps: 200 };

/** Fails now on anything that a run would fail on later. */
export function checkPlan(plan: Plan): void {
  const { sizes, densities, strategies, engine, rho, sigma, damping, threads } = plan;
  const kind = kindOf(plan);
  checkRunCount(plan);
  const solving = strategies.filter((strategy) => strategy !== MEASURE_ONLY);
  if ((rho ?? sigma) !== undefined && solving.length === 0)
    throw optionError("rho", "rho and sigma are for solving formulas");
  if (threads > 1 && (engine === "gpu" || engine === "reference"))
    throw optionError("threads", "threads is for the cpu engine");
  kind.checkSize(sizes[0], densities[densities.length - 1]);
  for (const strategy of solving) kind.checkSettings({ strategy, engine, rho, sigma, damping });
}

/** Σ at the surveys' fixed point, or null if the time runs out first. */
async function measure(run: Run, instance: Instance): Promise<Pick<ScanRecord, "complexity" | "converged">> {
  try {
    await run.engines.open(0);
    const { engine, ...messages } = await instance.surveys(run);
    return await withEngine(Promise.resolve(engine), async () => {
      const { converged } = await converge(run, engine, { ...CONVERGENCE, ...messages });
      return {
        complexity: (await engine.run({ sweeps: 0, damping: 0, measure: true })).freeEntropy,
        converged,
      };
    });
  } catch (error) {
    if (!hasCode(error, "stopped")) throw error;
    return { complexity: null, converged: false };
  }
}

async function perform(plan: Plan, planned: PlannedRun, shared: RunOptions): Promise<ScanRecord> {
  const { size, density, seed, strategy } = planned;
  const options = { ...shared, seed, time: plan.time, damping: plan.damping };
  const instance = kindOf(plan).draw(size, density, seed);
  const run = new Run(options);
  const surveys = await measure(run, instance);
  const head = { version: versionOf(plan), plan, ...planned, engine: run.engines.name } as const;
  if (strategy === MEASURE_ONLY)
    return { ...head, outcome: "measured", ...surveys, sweeps: run.counts.sweeps, seconds: run.pace.seconds };
  const result = await instance.solve({ ...options, strategy, rho: plan.rho, sigma: plan.sigma });
  const reason = result.status === "unknown" ? result.reason : undefined;
  return {
    ...head,
    outcome: result.status,
    reason,
    ...surveys,
    sweeps: result.stats.sweeps,
    seconds: result.stats.seconds.total,
  };
}

/** Performs the given runs of a plan in turn, on one device if any. An interrupted run gives no record. */
export async function* performRuns(
  plan: Plan,
  runs: readonly number[],
  { signal, device, onWarning }: Pick<RunOptions, "signal" | "device" | "onWarning">,
): AsyncGenerator<ScanRecord> {
  const pace = new Pace({ signal });
  const source = new EngineSource({ engine: plan.engine, device, onWarning }, pace);
  const kind = kindOf(plan);
  // The whole plan decides, so that every shard takes the same engine.
  const edges = kind.edges(Math.max(...plan.sizes), Math.max(...plan.densities));
  try {
    // A device is opened once for all the runs.
    await source.open(plan.threads > 1 ? 0 : edges, Infinity);
    for (const run of runs) {
      const record = await source.withFallback(() => {
        const { name: engine, device } = source;
        const threads = engine === "cpu" ? plan.threads : undefined;
        return perform(plan, plannedRun(plan, run), { engine, device, threads, signal });
      });
      await pace.yield();
      yield record;
    }
  } finally {
    source.close();
  }
}
