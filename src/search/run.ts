import { CavityError, explainMemory, hasCode } from "../base/errors.js";
import { checkOption, OPTIONS } from "../base/options.js";
import { Pace } from "../base/pace.js";
import { deriveSeed } from "../base/random.js";
import { polarisationOf } from "../engine/engine.js";
import type { Batch, Engine, EngineName, Report, Schedule, Sweeper } from "../engine/engine.js";
import { ENGINE_OBJECTS, ENGINE_OPTIONS, EngineSource } from "../engine/engine-source.js";
import { isSurveyRule } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import type { Answer, Progress, RunOptions, RunSummary, Strategy, UnknownReason } from "./types.js";

export const RUN_OPTIONS = [...ENGINE_OPTIONS, "damping", "time"] as const;
/** What only the library takes: every run the first, and a decimation all. */
export const BASIC_OBJECTS = [...ENGINE_OBJECTS, "signal", "onProgress", "progressInterval"] as const;
export const RUN_OBJECTS = [...BASIC_OBJECTS, "onStep", "onSnapshot"] as const;

/** What a strategy comes back with: each variable's value from 1, a refutation, or why it has neither. */
export type Outcome =
  | { readonly status: "sat"; readonly values: Uint8Array | Int32Array }
  /** `failed` gives the places of the assumptions that it needs. Without it, it may need all. */
  | { readonly status: "unsat"; readonly failed?: () => number[] }
  | Failure;

export interface Failure {
  readonly status: "unknown";
  readonly reason: UnknownReason;
}

export const GAVE_UP = { status: "unknown", reason: "gave-up" } as const;

export const EXPLANATIONS: Record<UnknownReason, string> = {
  time: "the time limit was reached; try a larger --time",
  interrupted: "the run was interrupted",
  "no-convergence":
    "the messages did not converge; try more --damping, a --sigma above 0, or --strategy auto",
  "negative-complexity":
    "the complexity is negative, so the problem is very probably unsatisfiable if it is a random one; that is evidence and not proof, and only --strategy cdcl can prove it",
  "gave-up": "this strategy is incomplete and found no solution; try another --seed, or --strategy auto",
};

/** Whether the caller has asked for something that only message passing can honour. */
export function asksForMessages({ engine, damping, schedule, onStep }: RunOptions): boolean {
  return engine === "gpu" || engine === "reference" || (damping ?? schedule ?? onStep) !== undefined;
}

export function noSteps(strategy: Strategy): string {
  return `the ${strategy} strategy takes no decimation steps, so its trace is empty`;
}

/** Snapshots wait while they have taken this share of the time. */
const SNAPSHOT_SHARE = 0.05;

/** What the strategies of one run share: the clock, the engines, the counters and the caller's callbacks. */
export class Run<Options extends RunOptions = RunOptions> {
  readonly pace: Pace;
  readonly engines: EngineSource;
  /** The threads that its methods may share. The engines that take no number of threads run beside one. */
  readonly threads: number;
  readonly counts = { sweeps: 0, edgeUpdates: 0, flips: 0, conflicts: 0 };
  private readonly seconds = { propagate: 0, finish: 0 };
  private readonly seed: number;
  private seedsDrawn = 0;
  private readonly progressInterval: number;
  private nextProgress = 0;
  private nextSnapshot = 0;
  private readonly snapshotSeconds = { charged: 0, last: 0 };
  private steps = new WeakMap<Sweeper, number>();
  /** In units of one edge update on one thread, which every method converts to. Unlike seconds, it repeats exactly. */
  work = 0;
  strategy: Strategy = "auto";
  /** Set while a method with a small share has its turn, so that progress follows the main ones. */
  silent = false;
  firstComplexity: number | undefined;
  fewestViolated: number | undefined;
  /** The values that the last decimation fixed. */
  decimated: Uint8Array | undefined;
  /** Under `auto`, a forest goes to the reference engine. */
  private engineName: EngineName | undefined;

  constructor(
    readonly options: Options,
    public workLimit = Infinity,
  ) {
    this.pace = new Pace(options);
    this.engines = new EngineSource(options, this.pace);
    this.threads = options.engine === "gpu" || options.engine === "reference" ? 1 : this.engines.threads;
    this.seed = options.seed ?? OPTIONS.seed.default;
    this.progressInterval = options.progressInterval ?? OPTIONS.progressInterval.default;
    checkOption("progressInterval", this.progressInterval);
  }

  /** Runs `work` to its end or its stop, turns a solution into the caller's form, and gives the device back. */
  async answer<Solved>(
    work: () => Promise<Outcome>,
    present: (values: Uint8Array | Int32Array) => Solved,
  ): Promise<Answer<Solved>> {
    try {
      const outcome = await this.engines.withFallback(work).catch((error: unknown): Outcome => {
        if (!hasCode(error, "stopped")) throw error;
        return {
          status: "unknown",
          reason: this.pace.stop ?? (this.work > this.workLimit ? "time" : "interrupted"),
        };
      });
      if (outcome.status === "sat") return { status: "sat", ...present(outcome.values), ...this.summary() };
      if (outcome.status === "unsat") return { status: "unsat", ...this.summary() };
      return {
        ...outcome,
        message: EXPLANATIONS[outcome.reason],
        fewestViolated: this.fewestViolated,
        ...this.summary(),
      };
    } catch (error) {
      throw explainMemory(error);
    } finally {
      this.engines.close();
    }
  }

  private summary(): RunSummary {
    const total = this.pace.seconds;
    const seconds = { parse: 0, ...this.seconds, total };
    const stats = {
      ...this.counts,
      complexity: this.firstComplexity,
      seconds,
      gpu: this.engines.gpuStats(total),
    };
    return {
      engine: this.engineName === "reference" ? "reference" : this.engines.name,
      adapter: this.engines.adapter,
      strategy: this.strategy,
      seed: this.seed,
      stats,
    };
  }

  nextSeed(): number {
    return deriveSeed(this.seed, this.seedsDrawn++);
  }

  /** Books the time of `work`, which must not itself book any. */
  async timed<Result>(account: "propagate" | "finish", work: () => Promise<Result>): Promise<Result> {
    const start = this.pace.seconds;
    try {
      return await work();
    } finally {
      this.seconds[account] += this.pace.seconds - start;
    }
  }

  async createEngine(graph: FactorGraph, rule: Rule, schedule?: Schedule): Promise<Engine> {
    if (schedule === undefined) await this.engines.open(graph.literals.length);
    const engine = await this.timed("propagate", () =>
      this.engines.create(graph, rule, this.nextSeed(), schedule),
    );
    this.engineName = engine.name;
    return engine;
  }

  /** For a strategy that takes its steps on the host. */
  reportStep(report: Report): void {
    this.options.onStep?.({ ...this.sweepProgress({ sweeps: 0, damping: 0 }, report), phase: "decimate" });
  }

  spend(work: number): void {
    if ((this.work += work) > this.workLimit) throw new CavityError("stopped", "the work limit was reached");
  }

  noteViolated(count: number): void {
    if (count < (this.fewestViolated ?? Infinity)) this.fewestViolated = count;
  }

  /** For the searches to call between pieces of work: reports now and then, yields, and stops when it must. */
  tick(figures: Pick<Progress, "phase" | "violated" | "conflicts">): Promise<void> {
    if (!this.silent && this.pace.seconds >= this.nextProgress) {
      this.nextProgress = this.pace.seconds + this.progressInterval;
      this.options.onProgress?.(this.progress(figures));
    }
    return this.pace.yield();
  }

  /** Runs a batch, counts it and reports on it. A batch that measures Φ needs the rule, to say what that is. */
  async sweep(engine: Sweeper, batch: Batch, rule?: Rule): Promise<Report> {
    const { onStep, onProgress } = this.options;
    const size = onStep && batch.step ? 1 : batch.sweeps;
    let sweeps = 0;
    let report: Report;
    do {
      report = await this.timed("propagate", () => engine.run({ ...batch, sweeps: size }));
      sweeps += report.sweeps;
      this.counts.sweeps += report.sweeps;
      this.counts.edgeUpdates += report.edgeUpdates;
      this.spend(engine.workPerEdge * report.edgeUpdates);
      if (report.steps > (this.steps.get(engine) ?? 0)) onStep?.(this.sweepProgress(batch, report, rule));
      this.steps.set(engine, report.steps);
    } while (sweeps < batch.sweeps && !report.halted);
    if (!this.silent) onProgress?.(this.sweepProgress(batch, report, rule));
    this.nextProgress = 0;
    if (!this.silent && (report.halted || this.pace.seconds >= this.nextSnapshot))
      await this.snapshot(engine);
    return { ...report, sweeps };
  }

  private sweepProgress({ step, measure }: Batch, report: Report, rule?: Rule): Progress {
    const surveys = rule !== undefined && isSurveyRule(rule);
    return this.progress({
      phase: step ? "decimate" : "propagate",
      free: report.free,
      residual: (report.totalChange * report.sweeps) / Math.max(1, report.edgeUpdates),
      complexity: measure && surveys ? report.freeEntropy : undefined,
      entropy: measure && !surveys ? report.freeEntropy : undefined,
      meanBias: polarisationOf(report),
    });
  }

  private progress(figures: Pick<Progress, "phase"> & Partial<Progress>): Progress {
    const { sweeps, edgeUpdates } = this.counts;
    const { name: engine, adapter } = this.engines;
    return { engine, adapter, seconds: this.pace.seconds, sweeps, edgeUpdates, ...figures };
  }

  private async snapshot(engine: Sweeper): Promise<void> {
    const start = this.pace.seconds;
    if (!this.options.onSnapshot) return;
    const read = await engine.readBiases();
    const biases = read instanceof Float32Array ? read : new Float32Array(read);
    this.options.onSnapshot({ biases, values: new Uint8Array(await engine.readValues()) });
    const { snapshotSeconds: seconds } = this;
    const taken = this.pace.seconds - start;
    // A single slow one means cold code or a thread that was held up, which must not cost the snapshots after it.
    seconds.charged += Math.min(taken, seconds.last);
    seconds.last = taken;
    this.nextSnapshot = Math.max(start + this.progressInterval, seconds.charged / SNAPSHOT_SHARE);
  }
}
