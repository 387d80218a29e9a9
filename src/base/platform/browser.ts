import { CavityError } from "../errors.js";
import { HELPER_SOURCE } from "./platform.js";
import type { AdapterWish, GpuHandle, Thread } from "./platform.js";

export function nextTask(): Promise<void> {
  // A message channel yields to the event loop at once. A timer would be delayed by 4 ms, and by a second in a
  // background tab.
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Shared memory needs a cross-origin isolated page, and only a worker may sleep on it. */
export function usableThreads(): number {
  return globalThis.crossOriginIsolated && typeof document === "undefined"
    ? navigator.hardwareConcurrency
    : 0;
}

/** A browser does not say how much room its heap has. */
export const reserveHeap: (bytes: number) => void = () => undefined;

export const decimalOf: (
  number: bigint,
  wait: (digits: Promise<string>) => Promise<string>,
) => Promise<string> = (number) => Promise.resolve(String(number));

export function startThread(onDeath: (cause: string) => void): Thread {
  const source = `onmessage = ({ data }) => (${HELPER_SOURCE})(data)`;
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  const worker = new Worker(url);
  worker.onerror = (event) => onDeath(event.message);
  return {
    send: (job) => worker.postMessage(job),
    terminate: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
      return Promise.resolve();
    },
  };
}

const POKE_MS = 4;

/**
 * Waits for the device. Firefox looks at a device only every 100 ms, or when something is submitted, so this submits
 * empty work at short intervals.
 */
export async function deviceWait<Result>(waiting: Promise<Result>, queue?: GPUQueue): Promise<Result> {
  if (!queue || !navigator.userAgent.includes("Firefox")) return waiting;
  const timer = setInterval(() => queue.submit([]), POKE_MS);
  return waiting.finally(() => clearInterval(timer));
}

export function openGpu(): Promise<GpuHandle> {
  const { gpu } = navigator as Partial<Navigator>;
  if (!gpu) return Promise.reject(new CavityError("device", "this browser has no WebGPU"));
  return Promise.resolve({ gpu, release: () => undefined });
}

export const mayHaveAdapter: (kind: AdapterWish) => Promise<boolean> = () =>
  Promise.resolve("gpu" in navigator);
