import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { CavityError } from "../errors.js";
import { THREAD_OPTIONS, threadsThatFit } from "./node-threads.js";
import { HELPER_SOURCE } from "./platform.js";
import type { Thread } from "./platform.js";

export { deviceWait, mayHaveAdapter, openGpu } from "./node-gpu.js";

export function nextTask(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The cores that threads on shared memory can use; 0 where there are no such threads. */
export function usableThreads(): number {
  return Math.min(availableParallelism(), threadsThatFit());
}

/** V8 aborts the process when its heap is full, so whatever makes many objects asks here first. */
export function reserveHeap(bytes: number): void {
  if (bytes < 2 ** 22) return;
  const v8 = createRequire(import.meta.url)("node:v8") as {
    getHeapStatistics(): { total_available_size: number };
  };
  // The figure includes the young generation's room, which lasting objects cannot use.
  if (bytes < v8.getHeapStatistics().total_available_size - 50 * 2 ** 20) return;
  throw new CavityError(
    "limit",
    "out of memory: Node's heap is too small for this; raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES",
  );
}

/** A number with more bits than this takes over a tenth of a second to write in decimal. */
const QUICK_BITS = 1n << 20n;

/** A whole number in decimal. A large number is converted on a thread, which ends if `wait` gives up waiting. */
export async function decimalOf(
  number: bigint,
  wait: (digits: Promise<string>) => Promise<string>,
): Promise<string> {
  if (number >> QUICK_BITS === 0n) return String(number);
  const source = `const thread = require("node:worker_threads"); thread.parentPort.postMessage(String(thread.workerData))`;
  const worker = new Worker(source, { ...THREAD_OPTIONS, eval: true, workerData: number });
  try {
    return await wait(
      new Promise((resolve, reject) => worker.once("message", resolve).once("error", reject)),
    );
  } finally {
    void worker.terminate();
  }
}

export function startThread(onDeath: (cause: string) => void): Thread {
  const source = `require("node:worker_threads").parentPort.on("message", ${HELPER_SOURCE})`;
  const worker = new Worker(source, { ...THREAD_OPTIONS, eval: true });
  // An engine that is never disposed of must not keep the process alive.
  worker.unref();
  worker.on("error", (error) => onDeath(error.message));
  worker.on("exit", (code) => onDeath(`exit code ${code}`));
  return {
    send: (job) => worker.postMessage(job),
    terminate: async () => {
      worker.ref();
      await worker.terminate();
    },
  };
}
