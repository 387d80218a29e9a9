import { traceSteps } from "#kinds";
import { CavityError, devices } from "cavity-sat";
import type { SolveOptions } from "cavity-sat";
import { problemOf } from "./problems.js";
import type { Found, Problem } from "./problems.js";
import type { SolveJob, Tell } from "./protocol.js";
import { Reporter } from "./reporter.js";

type Engine = SolveOptions["engine"];

/** MAX-SAT is given about the time of its second attempt. */
const OPTIMISING_SECONDS = { least: 3, perClause: 2e-5 };
/** A lecture cannot wait for every attempt at the threshold. Naming a strategy or an engine lifts this limit. */
const SOLVING_SECONDS = { fixed: 15, perClause: 5e-5 };
/** A random formula of this many variables gets `bsp`, which tells the plainest story and always ends. */
const SURVEYS_FROM = 500;
/** A thread with less to do than this only slows the others down. */
const CONSTRAINTS_PER_THREAD = 15_000;

/** The page is here to show the GPU, so its "auto" takes a discrete one for a formula of any size. */
async function chooseEngine(
  { kind }: Problem,
  wanted: Engine,
  notice: (text: string) => void,
): Promise<Engine> {
  if (wanted !== undefined && wanted !== "auto" && wanted !== "gpu") return wanted;
  const adapter = (await devices()).at(0);
  if (!adapter) notice("This browser offers no WebGPU, so the CPU engine is used.");
  else if (wanted === "gpu") return "gpu";
  else if (adapter.discrete) return kind === "sat" ? "gpu" : "auto";
  else if (!adapter.software)
    notice(
      "This GPU may be an integrated one, which is often slower than the CPU, so the CPU engine is used.",
    );
  else notice("This browser's WebGPU only imitates a GPU in software, so the faster CPU engine is used.");
  return "cpu";
}

function settingsFor(
  { kind, source, options, raced }: SolveJob,
  { variables, constraints }: Problem,
  engine: Engine,
): SolveOptions {
  const surveys = !("blob" in source) && source.k !== 2 && variables >= SURVEYS_FROM;
  const limited = surveys && options.strategy === undefined && options.engine === "auto" && kind === "solve";
  const cores = crossOriginIsolated ? navigator.hardwareConcurrency - Number(raced) : 1;
  return {
    ...options,
    strategy: options.strategy ?? (surveys ? "bsp" : undefined),
    time: limited ? SOLVING_SECONDS.fixed + SOLVING_SECONDS.perClause * constraints : undefined,
    engine,
    threads:
      engine === "cpu"
        ? Math.max(1, Math.min(cores, Math.floor(constraints / CONSTRAINTS_PER_THREAD)))
        : undefined,
  };
}

/** Looks for a solution, and failing that for the best assignment. */
async function solveOrOptimise(
  problem: Problem,
  settings: SolveOptions,
  pictures: boolean,
  tell: Tell,
): Promise<void> {
  const { kind, variables, constraints } = problem;
  const { seed, engine, threads, damping, signal } = settings;
  const reporter = new Reporter(variables, tell);
  tell({ kind: "subject", subject: { kind, variables, constraints } });
  // Only the SAT solver takes snapshots of its variables.
  const callbacks = reporter.solving(pictures && kind === "sat");
  let found: Found | undefined = await problem.solve?.({ ...settings, ...callbacks });
  if (found) reporter.endPart(found);
  if (problem.optimise && (!found || (found.status !== "sat" && !signal?.aborted))) {
    const time = Math.max(OPTIMISING_SECONDS.least, OPTIMISING_SECONDS.perClause * constraints);
    const optimised = await problem.optimise({
      seed,
      engine,
      threads,
      damping,
      signal,
      time,
      ...reporter.optimising(),
    });
    reporter.endPart(optimised);
    found = { ...optimised, ...found };
  }
  if (!found) return;
  reporter.end(found);
  const { status, reason, best, adapter, stats, answer } = found;
  tell({
    kind: "ended",
    ending: {
      status,
      reason,
      best,
      engine: found.engine,
      adapter,
      stats,
      answer,
      seconds: reporter.seconds,
      threads: threads ?? 1,
    },
  });
}

export async function runSolve(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job, (text) => tell({ kind: "notice", text }));
  const runOn = (engine: Engine): Promise<void> =>
    solveOrOptimise(problem, { ...settingsFor(job, problem, engine), signal }, job.pictures, tell);
  const engine = await chooseEngine(problem, job.options.engine, (text) => tell({ kind: "status", text }));
  await runOn(engine).catch((error: unknown) => {
    if (!(error instanceof CavityError && error.code === "device")) throw error;
    tell({ kind: "notice", text: `The GPU failed, so the CPU engine takes over (${error.message}).` });
    return runOn("cpu");
  });
}

export async function runRace(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job);
  const settings = { seed: job.options.seed, strategy: "walk", engine: "cpu", threads: 1, signal } as const;
  await solveOrOptimise({ ...problem, optimise: undefined }, settings, false, tell);
}

/** Repeats a run with tracing on; the same seed gives the same steps. The watched run is not traced, as that halves its speed. */
export async function runTrace(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job);
  const enough = new AbortController();
  signal.addEventListener("abort", () => enough.abort());
  const lines: string[] = [];
  await problem.solve?.({
    ...settingsFor(job, problem, job.options.engine),
    signal: enough.signal,
    onProgress: ({ sweeps }) => sweeps >= (job.sweeps ?? Infinity) && enough.abort(),
    onStep: traceSteps((line) => lines.push(line)),
  });
  tell({ kind: "traced", trace: new Blob(lines) });
}
