// WebGPU outside a browser: the runtime's own, as under Deno, or else Dawn from the package `webgpu`.
import { CavityError, messageOf } from "../errors.js";
import { hasComputingDevice, hasOnlyIntelGraphics, mayWork, vulkanDrivers } from "./node-drivers.js";
import type { AdapterWish, GpuHandle } from "./platform.js";

const ownGpu = (): GPU | undefined => (globalThis as { navigator?: { gpu?: GPU } }).navigator?.gpu;

/**
 * A nap may last past the end of the device's work, which leaves the device idle. So a nap is at most `share` of the
 * wait so far, and at most `mostMs`. No nap is taken while the system's shortest would be longer than that share.
 */
const NAP = { share: 1 / 32, mostMs: 1, shortestMs: { windows: 15.6, elsewhere: 0.1 } };
let bell: Int32Array | undefined;

/**
 * Waits for the device. Dawn polls it on every turn of the event loop, which takes a whole core away from a
 * software adapter and heats any other machine for nothing. So after a moment, each turn gets a short nap.
 */
export const deviceWait: <Result>(waiting: Promise<Result>, queue?: GPUQueue) => Promise<Result> = async (
  waiting,
) => {
  if (ownGpu()) return waiting;
  const start = performance.now();
  const shortest = NAP.shortestMs[process.platform === "win32" ? "windows" : "elsewhere"];
  const cell = (bell ??= new Int32Array(new SharedArrayBuffer(4)));
  const nap = (): void => {
    const affordable = NAP.share * (performance.now() - start);
    if (affordable >= shortest) Atomics.wait(cell, 0, 0, Math.min(affordable, NAP.mostMs));
    next = setImmediate(nap);
  };
  let next = setImmediate(nap);
  return waiting.finally(() => clearImmediate(next));
};

const DAWN_NEEDS: Partial<Record<NodeJS.Platform, string>> = {
  linux: "glibc 2.34 and GLIBCXX 3.4.30, on x64 or arm64",
  darwin: "macOS 26",
  win32: "Microsoft's Visual C++ runtime",
};

function loadFailure(cause: unknown): CavityError {
  const deno = "or use Deno, which has a WebGPU of its own (see docs/gpu.md)";
  if ((cause as NodeJS.ErrnoException).code === "ERR_MODULE_NOT_FOUND")
    return new CavityError(
      "device",
      `the optional package webgpu is not installed: run "npm install webgpu", ${deno}`,
    );
  const reason = messageOf(cause).split("\n").slice(0, 2).join(" ");
  const needs = DAWN_NEEDS[process.platform] ?? "Linux, macOS or Windows";
  return new CavityError(
    "device",
    `the package webgpu is installed, but its Dawn does not load (${reason}): it needs ${needs}, ${deno}`,
    { cause },
  );
}

/** Dawn crashes if its entry point is collected while a device lives, so the entry points in use are held here. */
const held = new Set<GPU>();

export async function openGpu(): Promise<GpuHandle> {
  const own = ownGpu();
  if (own) return { gpu: own, release: () => undefined };
  const dawn = await import("webgpu").catch((cause: unknown) => Promise.reject(loadFailure(cause)));
  const gpu = dawn.create([]);
  held.add(gpu);
  return { gpu, release: () => held.delete(gpu) };
}

/**
 * Whether it is worth loading Dawn to look for an adapter. On Linux, Dawn complains on standard error when it finds
 * none.
 */
export function mayHaveAdapter(kind: AdapterWish): Promise<boolean> {
  if (ownGpu()) return Promise.resolve(true);
  // Apple's own processors take no graphics card.
  if (process.platform === "darwin") return Promise.resolve(kind !== "discrete" || process.arch !== "arm64");
  if (process.platform !== "linux") return Promise.resolve(true);
  if (kind !== "any" && !hasComputingDevice()) return Promise.resolve(false);
  if (kind === "discrete" && hasOnlyIntelGraphics()) return Promise.resolve(false);
  return Promise.resolve(vulkanDrivers().some((name) => mayWork(name, kind)));
}
