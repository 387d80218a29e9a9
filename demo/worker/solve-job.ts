import { traceSteps } from "#kinds";
import { CavityError } from "cavity-sat";
import type { SolveOptions } from "cavity-sat";
import { problemOf } from "./problems.js";
import type { Found, Problem } from "./problems.js";
import type { Ending, SolveJob, Tell } from "./protocol.js";
import { Reporter } from "./reporter.js";
import { checkSettings, optionsFor, placementOf } from "./settings.js";
import type { Placement } from "./settings.js";

/** MAX-SAT gets about enough time for its second attempt. */
const OPTIMISING_SECONDS = { least: 3, perClause: 2e-5 };

/** Searches for a solution. Gives undefined for a weighted formula, whose assignments have only costs. */
async function search(
  { decimation: preset }: SolveJob,
  problem: Problem,
  options: SolveOptions,
): Promise<Found | undefined> {
  return preset ? problem.decimate?.({ ...options, preset }) : problem.solve?.({ ...options, best: true });
}

/** How a run ends whose search for a solution, if it had one, was followed by MAX-SAT. */
function combined(searched: Found | undefined, optimised: Found): Found {
  const [near, least] = [searched?.best, optimised.best];
  const best = near && (!least || Number(near.cost) < Number(least.cost)) ? near : least;
  if (!searched || optimised.status === "sat")
    return { ...optimised, stats: searched?.stats ?? optimised.stats };
  return { ...searched, best, status: best?.optimal ? "unsat" : searched.status };
}

/** Looks for a solution, and failing that for the best assignment. A published decimation gets no such help. */
async function solveOrOptimise(
  job: SolveJob,
  problem: Problem,
  options: SolveOptions,
  hardware: boolean,
  tell: Tell,
): Promise<void> {
  const { kind, variables, constraints } = problem;
  const { seed, engine, gpuFrom, threads, damping, signal } = options;
  const reporter = new Reporter(problem, job.pictures, tell);
  tell({ kind: "subject", subject: { kind, variables, constraints } });
  let found = await search(job, problem, { ...options, ...reporter.solving(job.decimation !== undefined) });
  if (found) reporter.endPart(found);
  let cutShort: Ending["cutShort"];
  if (
    problem.optimise &&
    (!found || (found.status !== "sat" && job.kind === "solve" && !job.decimation && !signal?.aborted))
  ) {
    const time = Math.max(OPTIMISING_SECONDS.least, OPTIMISING_SECONDS.perClause * constraints);
    const optimised = await problem.optimise({
      seed,
      engine,
      gpuFrom,
      threads,
      damping,
      signal,
      time,
      ...reporter.optimising(found),
    });
    reporter.endPart(optimised);
    found = combined(found, optimised);
    if (!found.best?.optimal) cutShort = signal?.aborted ? "stopped" : "time";
  }
  if (!found) return;
  const { seconds, hasSteps } = reporter;
  const best = found.best && { ...found.best, values: undefined, shades: reporter.pictureOf(found) };
  const onHardware = hardware && found.engine === "gpu";
  tell({
    kind: "ended",
    ending: { ...found, best, cutShort, hasSteps, onHardware, seconds, threads: threads ?? 1 },
  });
}

export async function runSolve(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job, (text) => tell({ kind: "notice", text }));
  checkSettings(job, problem);
  const { placement, hardware, note } = await placementOf(job, problem);
  if (note) tell({ kind: "status", text: note });
  const runOn = (where: Placement): Promise<void> =>
    solveOrOptimise(job, problem, { ...optionsFor(job, problem, where), signal }, hardware, tell);
  await runOn(placement).catch((error: unknown) => {
    if (!(error instanceof CavityError && error.code === "device")) throw error;
    tell({ kind: "notice", text: `The GPU failed, so the CPU engine takes over (${error.message}).` });
    return runOn({ engine: "cpu" });
  });
}

export async function runRace(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const options = { seed: job.options.seed, strategy: "walk", engine: "cpu", threads: 1, signal } as const;
  await solveOrOptimise({ ...job, decimation: undefined }, await problemOf(job), options, false, tell);
}

/** Repeats a run on the CPU, for its time. */
export async function runOnCpu(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job);
  await solveOrOptimise(
    job,
    problem,
    { ...optionsFor(job, problem, { engine: "cpu" }), signal },
    false,
    tell,
  );
}

/** Repeats a run with tracing on; the same seed gives the same steps. The watched run is not traced, as that halves its speed. */
export async function runTrace(job: SolveJob, tell: Tell, signal: AbortSignal): Promise<void> {
  const problem = await problemOf(job);
  const enough = new AbortController();
  signal.addEventListener("abort", () => enough.abort());
  const lines: string[] = [];
  await search(job, problem, {
    ...optionsFor(job, problem, { engine: job.options.engine }),
    signal: enough.signal,
    onProgress: ({ sweeps }) => sweeps >= (job.sweeps ?? Infinity) && enough.abort(),
    onStep: traceSteps((line) => lines.push(line)),
  });
  tell({ kind: "traced", trace: new Blob(lines) });
}
