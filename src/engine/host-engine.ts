import { assert, checks } from "../base/assert.js";
import type { Pace } from "../base/pace.js";
import { countFree } from "./engine.js";
import type { Adjustment, Batch, Engine, EngineName, Report, Values } from "./engine.js";

export interface SweepResult {
  readonly totalChange: number;
  readonly maxChange: number;
  readonly biasSum: number;
  readonly edges: number;
}

/** Visits between two pauses: few enough that the slowest rules still look at the clock many times a second. */
export const VISITS_PER_YIELD = 1 << 9;

/** The batch loop of the engines that run on the host. `shaders/control/plan.wgsl` makes the same decisions on a GPU. */
export abstract class HostEngine implements Engine {
  abstract readonly name: EngineName;
  abstract readonly bytes: number;
  readonly workPerEdge: number = 1;
  protected abstract readonly values: Values;
  private last: SweepResult = { totalChange: 0, maxChange: 0, biasSum: 0, edges: 0 };
  private steps = 0;
  private idle = 0;
  private free: number;
  private locked = 0;

  protected constructor(
    private readonly variables: number,
    protected readonly pace: Pace,
  ) {
    this.free = variables;
  }

  private get releasable(): number {
    return this.variables - this.free - this.locked;
  }

  async run({ sweeps: limit, damping, until = 0, step, measure }: Batch): Promise<Report> {
    let [sweeps, edgeUpdates, halted] = [0, 0, false];
    while (sweeps < limit && !halted) {
      const { totalChange, biasSum } = this.last;
      if (step && this.idle > 0 && (totalChange <= step.tolerance * biasSum || this.idle >= step.patience)) {
        const { size, backtrackingRatio: ratio } = step;
        const net = Math.max(1, Math.floor(size * this.free));
        const release = Math.min(
          Math.round((net * ratio) / (1 - ratio)),
          this.releasable >> 1,
          this.free - net,
        );
        await this.select(net + release, release);
      }
      this.last = await this.sweep(damping);
      if (checks.thorough) this.checkMessages?.();
      this.idle++;
      sweeps++;
      edgeUpdates += this.last.edges;
      const trivial =
        step !== undefined && (this.free === 0 || this.last.biasSum < step.trivialPolarisation * this.free);
      halted = trivial || this.last.maxChange < until;
      await this.pace.yield();
    }
    const { totalChange, maxChange, biasSum } = this.last;
    const { steps, idle, free } = this;
    const freeEntropy = measure ? await this.freeEntropy() : 0;
    return { sweeps, edgeUpdates, halted, steps, idle, totalChange, maxChange, free, biasSum, freeEntropy };
  }

  async select(fix: number, release: number): Promise<void> {
    const [fixing, releasing] = [Math.min(fix, this.free), Math.min(release, this.releasable)];
    await this.choose(fixing, releasing);
    this.steps++;
    this.free += releasing - fixing;
    this.idle = 0;
    await this.valuesChanged();
    if (checks.thorough)
      assert(countFree(await this.readValues()) === this.free, "the free count is that of the values");
  }

  readValues(): Promise<Values> {
    return Promise.resolve(this.values.slice());
  }

  async writeValues(values: Values): Promise<void> {
    this.values.set(values);
    this.free = countFree(values);
    this.idle = 0;
    await this.valuesChanged();
  }

  async dropSatisfied(support: number): Promise<void> {
    this.locked = (await this.lockAndDrop?.(support)) ?? 0;
    assert(this.releasable >= 0, "only fixed variables are locked");
  }

  async restart(seed: number): Promise<void> {
    this.locked = 0;
    this.idle = 0;
    await this.drawMessages(seed);
  }

  protected each(count: number, visit: (index: number) => unknown): Promise<void> {
    return this.pace.forEach(count, visit, VISITS_PER_YIELD);
  }

  /** Called after any change to `values`, for an engine that keeps something that depends on them. */
  protected valuesChanged(): Promise<void> {
    return Promise.resolve();
  }

  dispose(): Promise<void> {
    return Promise.resolve();
  }

  /** For an engine that keeps sums or products of its messages: asserts that a sweep has left those up to date. */
  protected checkMessages?(): void;
  /** For an engine that can drop clauses. Returns the number of variables that are locked now. */
  protected lockAndDrop?(support: number): Promise<number>;
  protected abstract sweep(damping: number): Promise<SweepResult>;
  protected abstract freeEntropy(): Promise<number>;
  /** Changes exactly `fix` free and `release` fixed, unlocked entries of `values`. */
  protected abstract choose(fix: number, release: number): Promise<void>;
  protected abstract drawMessages(seed: number): Promise<void>;
  abstract adjust(adjustment: Adjustment): Promise<void>;
  abstract readBiases(): Promise<Float32Array | Float64Array>;
  abstract readMessages(): Promise<Float64Array>;
  abstract writeMessages(messages: Float64Array): Promise<void>;
}
