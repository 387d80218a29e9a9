import { mayHaveAdapter, usableThreads } from "#platform";
import { hasCode } from "../base/errors.js";
import { optionError, OPTIONS } from "../base/options.js";
import type { Choice } from "../base/options.js";
import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import type {
  EngineName,
  EngineSettings,
  FormulaEngine,
  Propagator,
  Runner,
  Schedule,
  SteppedEngine,
} from "./engine.js";
import { preferenceBySize } from "./gpu-choice.js";
import type { Preference } from "./gpu-choice.js";
import type { Crowd } from "./gpu/crowd.js";
import type { Gpu } from "./gpu/device.js";
import type { Session, Traffic } from "./gpu/session.js";
import type { ShapeName } from "./gpu/shape.js";
import { missingTwinError } from "./own-rule.js";
import type { UpdateRule } from "./own-rule.js";
import { ReferenceFormulaEngine } from "./reference/formula-engine.js";
import type { Rule } from "./rule.js";

declare global {
  /** Lets a project that has no types for WebGPU compile. Where there are such types, this declaration merges with them. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface GPUDevice {}
}

export interface EngineOptions {
  readonly engine?: Choice<"engine">;
  readonly schedule?: Schedule;
  readonly seed?: number;
  readonly threads?: number;
  /**
   * Under `auto`: the literals from which a hardware GPU is taken, or Infinity for never. `measureGpu` finds the figure.
   * Without it, only a discrete GPU is taken, from about a million clauses.
   */
  readonly gpuFrom?: number;
  /** A device of the caller's for the gpu engine. It is left open. */
  readonly device?: GPUDevice;
  /** Told of what does not end the run: a GPU given up for the CPU engine, or an option that has no effect. */
  readonly onWarning?: (message: string) => void;
}

export const ENGINE_OPTIONS = ["engine", "gpuFrom", "schedule", "seed", "threads"] as const;
export const ENGINE_OBJECTS = ["device", "onWarning"] as const;

/** What a run exchanged with its device. */
export interface GpuStats {
  readonly dispatches: number;
  readonly readbacks: number;
  readonly bytesRead: number;
  /** The wall time of the run, less the time spent waiting for the device. */
  readonly hostSeconds: number;
  /** Under `timePasses`, where the device has timestamps: the time of each kind of pass, by the device's clock. */
  readonly passSeconds?: Readonly<Record<string, number>>;
}

export const isHostOnly = (schedule?: Schedule): boolean => schedule === "sequential" || schedule === "tree";

/** The option `rule` also decides where messages can be passed. */
type PlacingOptions = EngineOptions & { readonly rule?: UpdateRule };

const lacksTwin = (rule?: Pick<UpdateRule, "wgsl">): boolean =>
  rule !== undefined && rule?.wgsl === undefined;

export function checkEngineOptions({
  engine = "auto",
  schedule,
  threads,
  gpuFrom,
  device,
  rule,
}: PlacingOptions): void {
  if (gpuFrom !== undefined && engine !== "auto")
    throw optionError(
      "gpuFrom",
      `a size from which to take the GPU is for the engine auto, not for ${engine}`,
    );
  if (engine === "gpu" && lacksTwin(rule)) throw missingTwinError();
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

/**
 * Decides where a run's messages are passed, and makes its engines. The tuned engines load on first use. The members
 * that would bring WebGPU's types into the published declarations are marked as internal.
 */
export class EngineSource {
  private readonly traffic: Traffic = { dispatches: 0, readbacks: 0, bytesRead: 0, waitSeconds: 0 };
  /**
   * Settles once a head start is over. Wait for it before the process ends, since Dawn may crash if it is still
   * compiling.
   */
  starting: Promise<unknown> | undefined;
  /** The device in use. A device may be open without being in use, after a head start. */
  private gpu: Gpu | undefined;
  private opening: Promise<Gpu | undefined> | undefined;
  private gpuReason = "";
  private failed = false;
  private readonly warnings = new Set<string>();
  /** The size of the problem that a device was last considered for. */
  private edges = 0;
  private sweeps: number | undefined;

  /** @internal */
  constructor(
    private readonly options: PlacingOptions & {
      readonly timePasses?: boolean;
      readonly shape?: ShapeName;
      readonly crowd?: Crowd;
    },
    private readonly pace: Pace,
  ) {}

  get name(): EngineName {
    return this.gpu ? "gpu" : this.options.engine === "reference" ? "reference" : "cpu";
  }

  /** Why the engine of this name was chosen. Under `auto`, the reference is chosen only for a forest. */
  reasonFor(name = this.name): string {
    if (name !== this.name)
      return "a forest needs only one sweep, which this engine makes in double precision";
    const { gpu, reason } = this.preference(this.edges, this.sweeps);
    if (this.gpu) return this.gpuReason;
    if (!gpu || this.options.engine === "gpu") return reason;
    return this.options.gpuFrom === undefined
      ? "no discrete GPU was found, and any other is taken only once it has been measured"
      : "no hardware GPU was found";
  }

  get threads(): number {
    return this.options.threads ?? Math.max(1, usableThreads());
  }

  get device(): GPUDevice | undefined {
    return this.gpu?.device;
  }

  get shape(): ShapeName | undefined {
    return this.gpu && (this.options.shape ?? this.gpu.shape);
  }

  get adapter(): string | undefined {
    return this.gpu?.name;
  }

  private get crowd(): Crowd | undefined {
    return this.gpu && this.options.crowd;
  }

  get schedule(): Schedule {
    return this.options.schedule ?? (this.name === "reference" || this.crowd ? "flooding" : "in-place");
  }

  /** A forest gets the exact schedule, unless the options call for another. */
  scheduleFor(forest: boolean): Schedule {
    return forest && !this.gpu && this.options.schedule === undefined ? "tree" : this.schedule;
  }

  gpuStats(seconds: number): GpuStats | undefined {
    const { waitSeconds, ...counts } = this.traffic;
    return this.gpu && { ...counts, hostSeconds: seconds - waitSeconds };
  }

  /** Takes a device if one was asked for, or if a hardware GPU should beat the CPU on so many edges and sweeps. */
  async open(edges: number, sweeps?: number): Promise<void> {
    [this.edges, this.sweeps] = [edges, sweeps];
    const { gpu, reason } = this.preference(edges, sweeps);
    if (gpu && !this.gpu) [this.gpu, this.gpuReason] = [await (this.opening ??= this.acquire()), reason];
    if (this.options.timePasses && this.gpu?.device.features.has("timestamp-query"))
      this.traffic.passSeconds ??= {};
  }

  /** Weighs the last problem again, now that its sweeps are known better. Returns whether that has brought a device. */
  async reconsider(sweeps: number): Promise<boolean> {
    if (this.gpu) return false;
    await this.open(this.edges, sweeps);
    return this.gpu !== undefined;
  }

  /**
   * Opens a device and starts to compile shaders while a formula is still being read, if the formula seems large enough
   * for a GPU. This decides nothing, and any failure is reported only at the device's first use.
   */
  async headStart(rule: Rule, edges: number, clauseLengths: readonly number[]): Promise<void> {
    if (!this.preference(edges).gpu) return;
    const preparing = this.prepare(rule, clauseLengths);
    this.starting = Promise.all([this.starting, preparing.then((session) => session?.dispose())]);
    await preparing;
  }

  private async prepare(rule: Rule, clauseLengths: readonly number[]): Promise<Session | undefined> {
    try {
      const gpu = await (this.opening ??= this.acquire());
      if (!gpu) return undefined;
      const session = await this.sessionOn(gpu);
      (await import("./gpu/formula-engine.js")).GpuFormulaEngine.prepare(
        session,
        this.settings(rule),
        clauseLengths,
      );
      return session;
    } catch (error) {
      if (!hasCode(error, "device")) throw error;
      return undefined;
    }
  }

  private preference(edges: number, sweeps?: number): Preference {
    const { engine = "auto", schedule, threads, gpuFrom, device, rule } = this.options;
    if (engine !== "auto") return { gpu: engine === "gpu", reason: "it was asked for" };
    if (this.failed) return { gpu: false, reason: "the GPU failed" };
    if (threads !== undefined) return { gpu: false, reason: "a number of threads was given" };
    if (isHostOnly(schedule)) return { gpu: false, reason: `no GPU runs the ${schedule} schedule` };
    if (lacksTwin(rule)) return { gpu: false, reason: "the rule has no WGSL" };
    return preferenceBySize({ edges, sweeps, gpuFrom, open: device !== undefined });
  }

  private async acquire(): Promise<Gpu | undefined> {
    const { engine, gpuFrom, device, timePasses, onWarning } = this.options;
    const wanted = gpuFrom === undefined ? "discrete" : "hardware";
    if (engine !== "gpu" && !device && !(await mayHaveAdapter(wanted))) return undefined;
    const { acquireGpu, borrowGpu } = await import("./gpu/device.js");
    // A caller's own device is trusted to be worth using.
    if (device) return borrowGpu(device);
    try {
      const gpu = await acquireGpu({ timestamps: timePasses });
      if (engine === "gpu" || (wanted === "discrete" ? gpu.discrete : !gpu.software)) return gpu;
      gpu.close();
    } catch (error) {
      if (engine === "gpu" || !hasCode(error, "device")) throw error;
      // A machine without an adapter or without Dawn gets no warning. An adapter that exists and does not work gets
      // one.
      this.failed = error.cause !== undefined;
      if (this.failed) onWarning?.(`${error.message}; going on with the cpu engine`);
    }
    return undefined;
  }

  /** Runs `work`. If the device fails under `auto`, this warns and runs `work` again on the CPU. */
  async withFallback<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } catch (error) {
      this.fallBack(error);
      return work();
    }
  }

  /** Gives up a device that has failed under `auto`, with a warning. Throws any other error again. */
  fallBack(error: unknown): void {
    if (!this.gpu || this.options.engine === "gpu" || !hasCode(error, "device")) throw error;
    this.close();
    this.failed = true;
    this.options.onWarning?.(`${error.message}; going on with the cpu engine`);
  }

  /** Gives a warning unless it has been given before. Each of a run's engines would otherwise repeat it. */
  warnOnce(message: string): void {
    if (!this.warnings.has(message)) this.options.onWarning?.(message);
    this.warnings.add(message);
  }

  settings<Own extends Rule>(
    rule: Own,
    seed = this.options.seed ?? OPTIONS.seed.default,
    schedule = this.schedule,
  ): EngineSettings<Own> {
    return { rule, seed, schedule, pace: this.pace };
  }

  /**
   * A new session on the device, if there is one.
   * @internal
   */
  async session(): Promise<Session | undefined> {
    return this.gpu && this.sessionOn(this.gpu);
  }

  private async sessionOn(gpu: Gpu): Promise<Session> {
    const { shape = gpu.shape } = this.options;
    return new (await import("./gpu/session.js")).Session({ ...gpu, shape }, this.traffic);
  }

  create(graph: FactorGraph, rule: Rule, seed?: number, schedule?: Schedule): Promise<FormulaEngine> {
    return this.formulaEngine(graph, this.settings(rule, seed, schedule));
  }

  /** As `create`, but a small formula joins the run's crowd, if there is one. */
  async createPropagator(
    graph: FactorGraph,
    rule: Rule,
    seed?: number,
    schedule?: Schedule,
  ): Promise<Propagator> {
    const settings = this.settings(rule, seed, schedule);
    return this.crowd?.admit(graph, settings) ?? this.formulaEngine(graph, settings);
  }

  /**
   * Makes an engine whose messages and literal weights can be written. On the cpu engine that takes some 5 bytes more
   * for each edge than `create` does.
   */
  createStepped(graph: FactorGraph, rule: Rule, seed?: number): Promise<SteppedEngine> {
    return this.formulaEngine(graph, { ...this.settings(rule, seed), stepping: true });
  }

  private async formulaEngine(graph: FactorGraph, settings: EngineSettings): Promise<SteppedEngine> {
    const { rule } = settings;
    const hostOnly = rule.kind === "own" && lacksTwin(rule);
    if (hostOnly && this.options.engine === "gpu") throw missingTwinError();
    const session = hostOnly ? undefined : await this.session();
    if (session)
      return (await import("./gpu/formula-engine.js")).GpuFormulaEngine.create(graph, settings, session);
    // One exact sweep is cheap, and under `auto` deserves f64.
    const exact = settings.schedule === "tree" && (this.options.engine ?? "auto") === "auto";
    if (this.name !== "reference" && !exact)
      return (await import("./cpu/formula-engine.js")).CpuFormulaEngine.create(
        graph,
        settings,
        this.options.threads,
      );
    return ReferenceFormulaEngine.create(graph, settings);
  }

  close(): void {
    if (this.gpu) this.gpu.close();
    else
      void this.opening?.then(
        (gpu) => gpu?.close(),
        () => undefined,
      );
    this.gpu = this.opening = undefined;
  }
}

/** Runs `work` with an engine, and disposes of the engine whatever happens. */
export async function withEngine<Kind extends Runner, Result>(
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
