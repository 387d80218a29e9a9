import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../base/errors.js";
import { THREAD_OPTIONS } from "../../base/platform/node-threads.js";
import { errorLine } from "./line.js";
import type { Line, Settings } from "./line.js";

/** A thread frees a large file's memory late, and all of it when it ends. After this long, a new one costs little. */
const RENEW_AFTER_MS = 1000;

/** Solves one file at a time. If a file ends its thread, as by filling the heap, the next gets a new one. */
export class SolverThread {
  private worker: Worker | undefined;

  /** `script` is worker.ts as it has been built. */
  constructor(
    private readonly script: string,
    private readonly settings: Settings,
  ) {}

  async solve(file: string): Promise<Line> {
    const worker = (this.worker ??= new Worker(this.script, {
      ...THREAD_OPTIONS,
      workerData: this.settings,
    }));
    worker.postMessage(file);
    const start = performance.now();
    try {
      const [line] = (await once(worker, "message")) as [Line];
      if (performance.now() - start > RENEW_AFTER_MS) await this.close();
      return line;
    } catch (error) {
      this.worker = undefined;
      const full = (error as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY";
      return errorLine(
        file,
        full
          ? "out of memory: Node's heap is too small for this file"
          : `its thread failed: ${messageOf(error)}`,
      );
    }
  }

  /** The file at hand ends as "unknown". */
  stop(): void {
    this.worker?.postMessage(null);
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    await worker?.terminate();
  }
}
