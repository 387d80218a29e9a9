import { hasCode } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { Pace } from "../../base/pace.js";
import { MOST_CPU_COLORS } from "../../engine/cpu/coloring-engine.js";
import { SP } from "../../engine/engine.js";
import type { Engine } from "../../engine/engine.js";
import { EngineSource, withEngine } from "../../engine/engine-source.js";
import { buildFactorGraph } from "../../problem/cnf/factor-graph.js";
import { randomGraph } from "../../problem/graph/graph.js";
import { randomKSat } from "../../problem/cnf/random-ksat.js";
import { converge } from "../../search/converge.js";
import { Run } from "../../search/run.js";
import { checkSolveOptions, solve } from "../../solvers/sat/solve.js";
import type { RunOptions, SolveOptions, SolveResult } from "../../search/types.js";
import { checkColorOptions, color, coloringSchedule, surveyEngine } from "../../solvers/coloring/color.js";
import type { ColorOptions, ColorResult } from "../../solvers/coloring/color.js";
import { GraphCore } from "../../problem/graph/core.js";
import { LEAST_DAMPING } from "../../solvers/coloring/decimation.js";
import { checkRunCount, MEASURE_ONLY, plannedRun } from "./plan.js";
import type { Plan, PlannedRun } from "./plan.js";
import { SCAN_VERSION } from "./records.js";
import type { ScanRecord } from "./records.js";

/** Σ is stationary at the fixed point, so a loose tolerance gives it to many digits. */
const CONVERGENCE = { tolerance: 2e-3, sweeps: 200 };

/** Fails now on anything that a run would fail on later. */
export function checkPlan(plan: Plan): void {
  const { k = 0, colors, sizes, densities, strategies, engine, rho, sigma, damping, threads } = plan;
  checkRunCount(plan);
  const solving = strategies.filter((strategy) => strategy !== MEASURE_ONLY);
  if ((rho ?? sigma) !== undefined && (colors !== undefined || solving.length === 0))
    throw optionError("rho", "rho and sigma are for solving formulas");
  if (threads > 1 && (colors !== undefined || engine === "gpu" || engine === "reference"))
    throw optionError("threads", "threads is for formulas on the cpu engine");
  if (colors === undefined ? sizes[0] < k : sizes[0] - 1 < densities[densities.length - 1])
    throw optionError("sizes", `a size of ${sizes[0]} is too small for this problem`);
  if (colors !== undefined && (colors < 3 || colors > MOST_CPU_COLORS))
    throw optionError("colors", `a scan takes from 3 to ${MOST_CPU_COLORS} colours`);
  for (const strategy of solving) {
    if (colors === undefined) checkSolveOptions({ strategy, engine, rho, sigma, damping } as SolveOptions);
    else checkColorOptions(colors, { strategy, engine, damping } as ColorOptions);
  }
}

/** One random problem: its surveys, and its solver. */
function problemOf(
  { k, colors, rho, sigma }: Plan,
  { size, density, seed, strategy }: PlannedRun,
): {
  surveys(run: Run): Promise<Engine>;
  solve(options: RunOptions): Promise<SolveResult | ColorResult>;
} {
  if (colors === undefined) {
    const formula = randomKSat({ k, variables: size, alpha: density, seed });
    return {
      surveys: async (run) => run.createEngine(await buildFactorGraph(formula, run.pace), SP),
      solve: (options) => solve(formula, { ...options, strategy, rho, sigma } as SolveOptions),
    };
  }
  const graph = randomGraph({ vertices: size, degree: density, seed });
  return {
    surveys: (run) => surveyEngine(run, new GraphCore(graph, colors).graph, colors),
    solve: (options) => color(graph, colors, { ...options, strategy } as ColorOptions),
  };
}

async function perform(plan: Plan, planned: PlannedRun, shared: RunOptions): Promise<ScanRecord> {
  const options = { ...shared, seed: planned.seed, time: plan.time, damping: plan.damping };
  const problem = problemOf(plan, planned);
  const run = new Run(options);
  await run.engines.open(0);
  const coloring = plan.colors !== undefined;
  const surveys = await withEngine(problem.surveys(run), async (engine) => {
    const schedule = coloring ? coloringSchedule(run) : run.engines.schedule;
    const { converged } = await converge(run, engine, {
      ...CONVERGENCE,
      schedule,
      leastDamping: coloring ? LEAST_DAMPING.flooding : undefined,
    });
    return { complexity: (await engine.run({ sweeps: 0, damping: 0, measure: true })).complexity, converged };
  }).catch((error: unknown) => {
    if (!hasCode(error, "stopped")) throw error;
    return { complexity: null, converged: false };
  });
  const head = { version: SCAN_VERSION, plan, ...planned, engine: run.engines.name } as const;
  if (planned.strategy === MEASURE_ONLY)
    return { ...head, outcome: "measured", ...surveys, sweeps: run.counts.sweeps, seconds: run.pace.seconds };
  const result = await problem.solve(options);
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
  signal: AbortSignal | undefined,
): AsyncGenerator<ScanRecord> {
  const pace = new Pace({ signal });
  const source = new EngineSource({ engine: plan.engine }, pace);
  // The whole plan decides, so that every shard takes the same engine.
  const edges = Math.max(...plan.sizes) * Math.max(...plan.densities) * (plan.k ?? 1);
  try {
    await source.open(plan.threads > 1 ? 0 : edges);
    const threads = source.name === "cpu" && plan.colors === undefined ? plan.threads : undefined;
    for (const run of runs) {
      const record = await perform(plan, plannedRun(plan, run), {
        engine: source.name,
        device: source.device,
        threads,
        signal,
      });
      await pace.breathe();
      yield record;
    }
  } finally {
    source.close();
  }
}
