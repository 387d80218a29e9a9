import { mayHaveAdapter } from "#platform";
import { hasCode } from "../base/errors.js";
import { optionError, OPTIONS } from "../base/options.js";
import type { Choice } from "../base/options.js";
import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import type { Engine, EngineName, EngineSettings, Schedule } from "./engine.js";
import type { Gpu } from "./gpu/device.js";
import type { Session } from "./gpu/session.js";
import { ReferenceEngine } from "./reference/formula-engine.js";
import type { Rule } from "./rule.js";

export interface EngineOptions {
  readonly engine?: Choice<"engine">;
  readonly schedule?: Schedule;
  readonly seed?: number;
  readonly threads?: number;
  /** A device of the caller's for the gpu engine. It is left open. */
  readonly device?: GPUDevice;
  /** Told when `auto` gives up a GPU for the CPU engine. */
  readonly onWarning?: (message: string) => void;
}

export const ENGINE_OPTIONS = ["engine", "schedule", "seed", "threads"] as const;
export const ENGINE_OBJECTS = ["device", "onWarning"] as const;

/** What a run exchanged with its device. */
export interface GpuStats {
  readonly dispatches: number;
  readonly readbacks: number;
  readonly bytesRead: number;
  /** The wall time of the run, less the time spent waiting for the device. */
  readonly hostSeconds: number;
}

/** Below this many edges, the CPU engine has finished before a device has opened and compiled its shaders. */
const GPU_EDGES = 1_000_000;

const isHostOnly = (schedule?: Schedule): boolean => schedule === "sequential" || schedule === "tree";

export function checkEngineOptions({ engine = "auto", schedule, threads, device }: EngineOptions): void {
  if (engine === "gpu" && isHostOnly(schedule)) {
    throw optionError(
      "schedule",
      `the ${schedule} schedule runs on the cpu and reference engines, not on gpu`,
    );
  }
  if (engine === "reference" && schedule === "in-place") {
    throw optionError(
      "schedule",
      "the in-place schedule runs on the cpu and gpu engines; the reference has sequential",
    );
  }
  if (threads !== undefined && (engine === "gpu" || engine === "reference")) {
    throw optionError("threads", `threads is for the cpu engine, not for ${engine}`);
  }
  if (threads !== undefined && threads > 1 && isHostOnly(schedule)) {
    throw optionError("threads", `the ${schedule} schedule runs on one thread`);
  }
  if (device && (engine === "cpu" || engine === "reference")) {
    throw optionError("device", `a device is for the gpu engine, not for ${engine}`);
  }
}

/** Decides where a run's messages are passed, and makes its engines. The tuned ones load on first use. */
export class EngineSource {
  readonly traffic = { dispatches: 0, readbacks: 0, bytesRead: 0, waitSeconds: 0 };
  private gpu: Gpu | undefined;
  private failed = false;

  constructor(
    private readonly options: EngineOptions,
    private readonly pace: Pace,
  ) {}

  get name(): EngineName {
    return this.gpu ? "gpu" : this.options.engine === "reference" ? "reference" : "cpu";
  }

  get device(): GPUDevice | undefined {
    return this.gpu?.device;
  }

  get adapter(): string | undefined {
    return this.gpu?.name;
  }

  get schedule(): Schedule {
    return this.options.schedule ?? (this.name === "reference" ? "flooding" : "in-place");
  }

  /** A forest gets the exact schedule, unless the options call for another. */
  scheduleFor(forest: boolean): Schedule {
    const { schedule, threads = 1 } = this.options;
    return forest && !this.gpu && schedule === undefined && threads === 1 ? "tree" : this.schedule;
  }

  gpuStats(seconds: number): GpuStats | undefined {
    const { waitSeconds, ...counts } = this.traffic;
    return this.gpu && { ...counts, hostSeconds: seconds - waitSeconds };
  }

  /** Opens a device if one was asked for, or if there is a hardware one and a problem of `edges` would gain. */
  async open(edges: number): Promise<void> {
    const { engine = "auto", schedule, threads, device } = this.options;
    const mayGain = engine === "auto" && edges >= GPU_EDGES && threads === undefined && !isHostOnly(schedule);
    if (
      this.gpu ||
      this.failed ||
      !(engine === "gpu" || (mayGain && (device !== undefined || (await mayHaveAdapter("hardware")))))
    )
      return;
    const { acquireGpu, borrowGpu } = await import("./gpu/device.js");
    try {
      this.gpu = device ? borrowGpu(device) : await acquireGpu();
    } catch (error) {
      if (engine === "gpu" || !hasCode(error, "device")) throw error;
    }
    // A caller's own device is trusted to be worth using.
    if (engine === "auto" && !device && this.gpu?.software) this.close();
  }

  /** Runs `work`. If the device fails under `auto`, says so and runs it again without one. */
  async withFallback<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      if (!this.gpu || this.options.engine === "gpu" || !hasCode(error, "device")) throw error;
      this.close();
      this.failed = true;
      this.options.onWarning?.(`${error.message}; going on with the cpu engine`);
      return work();
    }
  }

  settings<Own extends Rule>(
    rule: Own,
    seed = this.options.seed ?? OPTIONS.seed.default,
    schedule = this.schedule,
  ): EngineSettings<Own> {
    return { rule, seed, schedule, pace: this.pace };
  }

  /** A new session on the device, if there is one. */
  async session(): Promise<Session | undefined> {
    if (!this.gpu) return undefined;
    return new (await import("./gpu/session.js")).Session(this.gpu, this.traffic);
  }

  async create(graph: FactorGraph, rule: Rule, seed?: number, schedule?: Schedule): Promise<Engine> {
    const settings = this.settings(rule, seed, schedule);
    const session = await this.session();
    if (session) return (await import("./gpu/formula-engine.js")).GpuEngine.create(graph, settings, session);
    // One exact sweep is cheap, and under `auto` deserves f64.
    const exact = settings.schedule === "tree" && (this.options.engine ?? "auto") === "auto";
    if (this.name === "cpu" && !exact)
      return (await import("./cpu/formula-engine.js")).CpuEngine.create(
        graph,
        settings,
        this.options.threads,
      );
    return ReferenceEngine.create(graph, settings);
  }

  close(): void {
    this.gpu?.close();
    this.gpu = undefined;
  }
}

/** Runs `work` with an engine, and disposes of the engine whatever happens. */
export async function withEngine<Kind extends Engine, Result>(
  making: Promise<Kind>,
  work: (engine: Kind) => Promise<Result>,
): Promise<Result> {
  const engine = await making;
  try {
    return await work(engine);
  } finally {
    await engine.dispose();
  }
}
