// From what the user has chosen to the options of the library.
import { CavityError, devices } from "cavity-sat";
import type { SolveOptions } from "cavity-sat";
import type { Problem } from "./problems.js";
import type { SolveJob } from "./protocol.js";

/** The options that decide where a run works. */
export type Placement = Pick<SolveOptions, "engine" | "gpuFrom">;

/** A lecture cannot wait for every attempt at the threshold. Naming a strategy, a decimation or an engine lifts this limit. */
const SOLVING_SECONDS = { fixed: 15, perClause: 5e-5 };
/** A random formula of this many variables gets `bsp`, which tells the plainest story and always ends. */
const SURVEYS_FROM = 500;
/** A thread with less to do than this only slows the others down. */
const CONSTRAINTS_PER_THREAD = 15_000;

/** The settings that each kind of problem cannot follow, by their labels on the page. */
const FOREIGN: Record<Problem["kind"], Record<string, string>> = {
  sat: {},
  maxsat: { strategy: "Strategy", rho: "ρ", sigma: "σ" },
  coloring: { rho: "ρ", sigma: "σ" },
  csp: { strategy: "Strategy", sigma: "σ" },
};
const COLORING_STRATEGIES: unknown[] = [undefined, "auto", "bsp", "reinforce", "walk", "cdcl"];

export function checkSettings({ options, decimation, colors }: SolveJob, problem: Problem): void {
  const refuse = (option: string, remedy: string): never => {
    throw new CavityError("option", `This kind of problem cannot follow that setting: ${remedy}.`, {
      option,
    });
  };
  if (problem.kind === "coloring" && typeof colors !== "number")
    throw new CavityError("option", "Give the number of colours.", { option: "colors" });
  if (decimation && !problem.decimate) refuse("decimation", "choose Fastest");
  for (const [name, label] of Object.entries(FOREIGN[problem.kind]))
    if (Reflect.get(options, name) !== undefined) refuse(name, `reset ${label}`);
  if (problem.kind === "coloring" && !COLORING_STRATEGIES.includes(options.strategy))
    refuse("strategy", "reset Strategy");
}

/**
 * Chooses the engine. The page is meant to show the GPU, so its "auto" takes any hardware GPU for a problem of any
 * size. If it takes none, `note` says why.
 */
export async function placementOf(
  { options: { engine = "auto" }, decimation }: SolveJob,
  { kind }: Problem,
): Promise<{ placement: Placement; hardware: boolean; note?: string }> {
  const onCpu = { placement: { engine: "cpu" }, hardware: false } as const;
  if (engine !== "auto" && engine !== "gpu") return { placement: { engine }, hardware: false };
  const adapter = (await devices()).at(0);
  if (!adapter) return { ...onCpu, note: "This browser offers no WebGPU, so the CPU engine is used." };
  if (engine === "gpu") return { placement: { engine }, hardware: !adapter.software };
  if (adapter.software)
    return {
      ...onCpu,
      note: "This browser's WebGPU only imitates a GPU in software, so the faster CPU engine is used.",
    };
  if (decimation)
    return {
      ...onCpu,
      note: "A published decimation would wait for the GPU at every step, so the CPU engine is used.",
    };
  return { placement: kind === "sat" ? { engine: "gpu" } : { gpuFrom: 1 }, hardware: true };
}

/**
 * The library's options for a job. The number of threads does not depend on the race, so that the race cannot change
 * the run.
 */
export function optionsFor(
  { kind, source, options, decimation }: SolveJob,
  { variables, constraints }: Problem,
  { engine, gpuFrom }: Placement,
): SolveOptions {
  const surveys = !("blob" in source) && source.k !== 2 && variables >= SURVEYS_FROM;
  const limited =
    (options.strategy ?? decimation) === undefined && options.engine === "auto" && kind !== "trace";
  const cores = crossOriginIsolated ? navigator.hardwareConcurrency : 1;
  const threads = Math.max(1, Math.min(cores, Math.floor(constraints / CONSTRAINTS_PER_THREAD)));
  return {
    ...options,
    strategy: decimation ? undefined : (options.strategy ?? (surveys ? "bsp" : undefined)),
    time: limited ? SOLVING_SECONDS.fixed + SOLVING_SECONDS.perClause * constraints : undefined,
    engine,
    gpuFrom,
    threads: engine === "cpu" ? threads : undefined,
  };
}
