import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../base/errors.js";
import { THREAD_OPTIONS } from "../../base/platform/node-threads.js";
import { errorLine } from "./line.js";
import type { Job, Line, Settings } from "./line.js";

/** A thread is replaced after a file that took this long: ending the thread frees that file's memory at once. */
const RENEW_AFTER_MS = 1000;

/** Solves one file at a time. If a file ends its thread, as by filling the heap, the next file gets a new thread. */
export class SolverThread {
  private worker: Worker | undefined;

  /** `script` is the path of worker.js. */
  constructor(
    private readonly script: string,
    private readonly settings: Settings,
  ) {}

  async solve(job: Job): Promise<Line> {
    const worker = (this.worker ??= new Worker(this.script, {
      ...THREAD_OPTIONS,
      workerData: this.settings,
    }));
    worker.postMessage(job);
    const start = performance.now();
    try {
      const [line] = (await once(worker, "message")) as [Line];
      if (performance.now() - start > RENEW_AFTER_MS) await this.close();
      return line;
    } catch (error) {
      this.worker = undefined;
      const full = (error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY";
      return errorLine(
        job.file,
        full
          ? "out of memory: Node's heap is too small for this file"
          : `its thread failed: ${messageOf(error)}`,
      );
    }
  }

  /** Interrupts the file being solved, whose status is then "unknown". */
  stop(): void {
    this.worker?.postMessage(null);
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}
