// The pool of helper threads. A thread takes some 30 ms to start, as long as several sweeps over a million clauses, so
// the reader, the engines and the walkers of a run use the same threads in turn.
import { startThread } from "#platform";
import type { HelperJob, Thread } from "./platform/platform.js";

/** A helper that has had no job for so long ends. */
const IDLE_MS = 1000;
/**
 * An idle thread never collects its garbage, so it keeps every memory that it has worked on. The thread ends once those
 * memories add up to `most` bytes. A small memory counts as `least`, since each reserves gigabytes of addresses.
 */
const KEPT_BYTES = { most: 2 ** 27, least: 2 ** 22 };

/** The idle helpers, with the timers that will end them. */
const idle = new Map<Helper, ReturnType<typeof setTimeout>>();

export class Helper {
  private readonly thread: Thread;
  private keptBytes = 0;
  private dead = false;
  private onDeath: ((cause: string) => void) | undefined;

  private constructor() {
    this.thread = startThread((cause) => {
      this.dead = true;
      this.leavePool();
      this.onDeath?.(cause);
    });
  }

  static get idleCount(): number {
    return idle.size;
  }

  /** Starts threads until `count` are idle, so that they are ready when the work comes. */
  static prepare(count: number): void {
    while (idle.size < count) new Helper().rest();
  }

  /** Gives a job to an idle helper, or else to a new helper. */
  static hire(job: HelperJob, onDeath: (cause: string) => void): Helper {
    const [helper = new Helper()] = idle.keys();
    helper.leavePool();
    helper.onDeath = onDeath;
    helper.keptBytes += Math.max(KEPT_BYTES.least, job.memory.buffer.byteLength);
    helper.thread.send(job);
    return helper;
  }

  /** Call once the job has been told to end. A helper that may be in the middle of a long item is not `reusable`. */
  async release(reusable: boolean): Promise<void> {
    this.onDeath = undefined;
    if (reusable && !this.dead && this.keptBytes < KEPT_BYTES.most) this.rest();
    else await this.thread.terminate();
  }

  private rest(): void {
    const timer = setTimeout(() => {
      this.leavePool();
      void this.thread.terminate();
    }, IDLE_MS);
    // In Node, the timer must not keep the process alive.
    (timer as { unref?(): void }).unref?.();
    idle.set(this, timer);
  }

  private leavePool(): void {
    clearTimeout(idle.get(this));
    idle.delete(this);
  }
}
