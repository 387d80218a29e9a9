import { checkOption, OPTIONS } from "../base/options.js";
import type { Runner, Sweeper } from "../engine/engine.js";
import type { EngineSource } from "../engine/engine-source.js";
import type { Budget } from "./budget.js";
import type { NearMissOptions, Progress, RunOptions } from "./types.js";

/** What a method knows of the progress. The reporter adds the figures of the whole run. */
export type Figures = Omit<Progress, "engine" | "adapter" | "seconds" | "sweeps" | "edgeUpdates">;

/** A snapshot is put off while snapshots have taken this share of the run's time. */
const SNAPSHOT_SHARE = 0.05;

/** Tells the caller's callbacks how a run is going. Nothing here changes the course of the run. */
export class Reporter {
  /** Set while a method with a small share of the work has its turn, so that progress follows the main methods. */
  muted = false;
  private attempts = 0;
  private readonly interval: number;
  /** The times at which the next report of a search, and the next snapshot, are due. */
  private readonly due = { progress: 0, snapshot: 0 };
  private readonly snapshotSeconds = { charged: 0, last: 0 };

  constructor(
    private readonly options: RunOptions & NearMissOptions,
    private readonly budget: Budget,
    private readonly engines: Pick<EngineSource, "name" | "adapter">,
  ) {
    this.interval = options.progressInterval ?? OPTIONS.progressInterval.default;
    checkOption("progressInterval", this.interval);
  }

  /** Whether the caller wants to hear of every decimation step. */
  get tracing(): boolean {
    return this.options.onStep !== undefined;
  }

  /** Whether the caller wants the best assignment, which a search must then copy whenever it improves. */
  get wantsBest(): boolean {
    return this.options.best === true;
  }

  /** Numbers the attempts of a run, from 1. */
  nextAttempt(): number {
    return ++this.attempts;
  }

  warn(message: string): void {
    this.options.onWarning?.(message);
  }

  step(figures: Figures): void {
    this.options.onStep?.(this.progress(figures));
  }

  /** For a search to call between pieces of work: reports now and then, yields, and throws when the run must stop. */
  tick(figures: Figures): Promise<void> {
    if (!this.muted && this.budget.seconds >= this.due.progress) {
      this.due.progress = this.budget.seconds + this.interval;
      this.options.onProgress?.(this.progress(figures));
    }
    return this.budget.yield();
  }

  /** Reports a batch of sweeps, with a snapshot if one is due or the batch ends a stage. */
  async batch(engine: Runner, figures: Figures, endsStage: boolean): Promise<void> {
    this.due.progress = 0;
    if (this.muted) return;
    this.options.onProgress?.(this.progress(figures));
    if (endsStage || this.budget.seconds >= this.due.snapshot) await this.snapshot(engine);
  }

  /** Gives a complete assignment as a snapshot, if one is due. */
  assignment(values: ArrayLike<number>): void {
    const start = this.budget.seconds;
    if (!this.options.onSnapshot || start < this.due.snapshot) return;
    this.options.onSnapshot({ biases: new Float32Array(values.length), values: new Uint8Array(values) });
    this.chargeSnapshot(start);
  }

  private progress(figures: Figures): Progress {
    const { seconds, counts } = this.budget;
    const { name: engine, adapter } = this.engines;
    return { engine, adapter, seconds, sweeps: counts.sweeps, edgeUpdates: counts.edgeUpdates, ...figures };
  }

  private async snapshot(engine: Runner | Sweeper): Promise<void> {
    if (!this.options.onSnapshot || !("readBiases" in engine)) return;
    const start = this.budget.seconds;
    const read = await engine.readBiases();
    const biases = read instanceof Float32Array ? read : new Float32Array(read);
    this.options.onSnapshot({ biases, values: new Uint8Array(await engine.readValues()) });
    this.chargeSnapshot(start);
  }

  private chargeSnapshot(start: number): void {
    const { snapshotSeconds: seconds } = this;
    const taken = this.budget.seconds - start;
    // One slow snapshot means cold code or a thread that was held up, and must not delay the later snapshots.
    seconds.charged += Math.min(taken, seconds.last);
    seconds.last = taken;
    this.due.snapshot = Math.max(start + this.interval, seconds.charged / SNAPSHOT_SHARE);
  }
}
