import { nextTask } from "#platform";
import { CavityError } from "./errors.js";

/** The longest that work keeps the event loop to itself, where it is able to pause. */
const SLICE_MS = 25;

export interface StopOptions {
  /** Stops the work within a second. */
  readonly signal?: AbortSignal;
  /** Seconds of wall time after which the work stops. */
  readonly time?: number;
}

/** Keeps long work polite: it yields to the event loop, and ends on the time limit or the signal. */
export class Pace {
  private readonly start = performance.now();
  private lastYield = this.start;

  constructor(private readonly options: StopOptions = {}) {}

  get seconds(): number {
    return (performance.now() - this.start) / 1000;
  }

  /** Why the work must stop, if it must. */
  get stop(): "interrupted" | "time" | undefined {
    if (this.options.signal?.aborted) return "interrupted";
    return this.seconds >= (this.options.time ?? Infinity) ? "time" : undefined;
  }

  /** Call between pieces of work. Throws a `stopped` error when the work must end. */
  async breathe(): Promise<void> {
    if (performance.now() - this.lastYield > SLICE_MS) {
      await nextTask();
      this.lastYield = performance.now();
    }
    const stop = this.stop;
    if (stop)
      throw new CavityError("stopped", stop === "time" ? "the time limit was reached" : "interrupted");
  }

  /** Waits for something outside, such as a pipe, but not past the moment to stop. */
  async during<Result>(waiting: Promise<Result>): Promise<Result> {
    let timer: ReturnType<typeof setInterval> | undefined;
    const stopped = new Promise<never>((_resolve, reject) => {
      timer = setInterval(() => void this.breathe().catch(reject), 4 * SLICE_MS);
    });
    try {
      return await Promise.race([waiting, stopped]);
    } finally {
      clearInterval(timer);
    }
  }

  /** Calls `work` on consecutive ranges that cover 0 … count, and breathes between them. */
  async inRanges(count: number, work: (start: number, end: number) => void, size = 1 << 14): Promise<void> {
    for (let start = 0; start < count; start += size) {
      work(start, Math.min(count, start + size));
      await this.breathe();
    }
  }
}
