import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { messageOf } from "../../base/errors.js";
import { THREAD_OPTIONS } from "../../base/platform/node-threads.js";
import { errorLine } from "./line.js";
import type { Line, Settings } from "./line.js";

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
    try {
      return ((await once(worker, "message")) as [Line])[0];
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
    await this.worker?.terminate();
  }
}
