import { readdir } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { CavityError, messageOf } from "../errors.js";
import { HELPER_SOURCE } from "./platform.js";
import type { GpuHandle, Helper, HelperJob } from "./platform.js";

export function nextTask(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** The cores that threads on shared memory can use; 0 where there are no such threads. */
export function usableThreads(): number {
  return availableParallelism();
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

function newWorker(): Worker {
  const source = `require("node:worker_threads").parentPort.once("message", ${HELPER_SOURCE})`;
  // The parent's flags, such as --input-type, are not meant for this source.
  const worker = new Worker(source, { eval: true, execArgv: [] });
  // An engine that is never disposed of must not keep the process alive.
  worker.unref();
  return worker;
}

let spare: Worker | undefined;

/** A thread takes as long to start as a million clauses take to read, so the command starts one beforehand. */
export function prepareHelper(): void {
  if (usableThreads() > 1) spare ??= newWorker().once("error", () => (spare = undefined));
}

export function startHelper(job: HelperJob, onDeath: (cause: string) => void): Helper {
  const worker = spare ?? newWorker();
  spare = undefined;
  worker.on("error", (error) => onDeath(error.message));
  worker.on("exit", (code) => onDeath(`exit code ${code}`));
  worker.postMessage(job);
  return {
    terminate: async () => {
      worker.ref();
      await worker.terminate();
    },
  };
}

/**
 * Waits for the device. Dawn polls it on every turn of the event loop, which takes a whole core away from a
 * software adapter and heats any other machine for nothing. So after a moment, each turn gets a short nap.
 */
export async function deviceWait<Result>(waiting: Promise<Result>): Promise<Result> {
  const start = performance.now();
  const bell = new Int32Array(new SharedArrayBuffer(4));
  const nap = (): void => {
    if (performance.now() - start > 2) Atomics.wait(bell, 0, 0, 1);
    next = setImmediate(nap);
  };
  let next = setImmediate(nap);
  try {
    return await waiting;
  } finally {
    clearImmediate(next);
  }
}

/** Dawn crashes if its entry point is collected while a device lives, so those in use are held here. */
const held = new Set<GPU>();

export async function openGpu(): Promise<GpuHandle> {
  const dawn = await import("webgpu").catch((cause: unknown) => {
    const advice = `install it with "npm install webgpu" (${messageOf(cause).split("\n")[0]})`;
    throw new CavityError("device", `the optional package webgpu cannot be loaded: ${advice}`, { cause });
  });
  const gpu = dawn.create([]);
  held.add(gpu);
  return { gpu, release: () => held.delete(gpu) };
}

/**
 * Whether it is worth loading Dawn to look for an adapter. On Linux it complains on standard error when it finds
 * no driver, so a process of its own looks first; for hardware, only where the kernel shows a graphics device.
 */
export async function mayHaveAdapter(kind: "hardware" | "any"): Promise<boolean> {
  if (process.platform !== "linux") return true;
  const isGraphics = (name: string): boolean => /^(dri|dxg|nvidia\d+|mali\d+|kgsl.*)$/.test(name);
  if (kind === "hardware" && !(await readdir("/dev").catch(() => [])).some(isGraphics)) return false;
  const { execFile } = await import("node:child_process");
  const probe = `const gpu = (await import(process.argv[1])).create([]);
    const adapter = await gpu.requestAdapter({ powerPreference: "high-performance" });
    process.exit(adapter && (process.argv[2] === "any" || !adapter.info.isFallbackAdapter) ? 0 : 1);`;
  return new Promise<boolean>((resolve) => {
    const dawn = pathToFileURL(createRequire(import.meta.url).resolve("webgpu")).href;
    const args = ["--input-type=module", "--eval", probe, dawn, kind];
    execFile(process.execPath, args, { timeout: 10_000 }, (error) => resolve(!error));
  }).catch(() => false);
}
