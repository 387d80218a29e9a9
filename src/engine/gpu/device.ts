import { openGpu } from "#platform";
import { CavityError, messageOf } from "../../base/errors.js";
import { kindOfAdapter } from "./adapter-kind.js";
import type { AdapterKind } from "./adapter-kind.js";
import type { ShapeName } from "./shape.js";

export interface AdapterInfo extends AdapterKind {
  /** The largest buffer that a shader can bind, in bytes. */
  readonly bindingBytes: number;
}

/** A device, and how to give it back. */
export interface Gpu extends AdapterInfo {
  readonly device: GPUDevice;
  readonly shape: ShapeName;
  close(): void;
}

function describe(info: GPUAdapterInfo | undefined, limits: GPUSupportedLimits): AdapterInfo {
  return {
    ...kindOfAdapter(info),
    bindingBytes: Math.min(limits.maxBufferSize, limits.maxStorageBufferBindingSize),
  };
}

/** Asks for an adapter. An older GPU offers only WebGPU's compatibility mode, which is enough for the shaders. */
async function requestAdapter(gpu: GPU, request: GPURequestAdapterOptions): Promise<GPUAdapter | null> {
  return (
    (await gpu.requestAdapter(request)) ?? gpu.requestAdapter({ ...request, featureLevel: "compatibility" })
  );
}

function gpuOf(info: GPUAdapterInfo | undefined, device: GPUDevice, close: () => void): Gpu {
  const described = describe(info, device.limits);
  return { ...described, device, shape: described.software ? "software" : "hardware", close };
}

/** The caller's own device, which is left open. */
export function borrowGpu(device: GPUDevice): Gpu {
  return gpuOf(device.adapterInfo, device, () => undefined);
}

/** A device on the fastest adapter, software included. */
export async function acquireGpu({ timestamps = false } = {}): Promise<Gpu> {
  const handle = await openGpu();
  try {
    const adapter = await requestAdapter(handle.gpu, { powerPreference: "high-performance" });
    if (!adapter) {
      const advice =
        "use the cpu engine, or install a graphics driver or a software adapter (see docs/gpu.md)";
      throw new CavityError("device", `no WebGPU adapter was found: ${advice}`);
    }
    const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits;
    const device = await adapter.requestDevice({
      label: "cavity",
      requiredFeatures: timestamps && adapter.features.has("timestamp-query") ? ["timestamp-query"] : [],
      requiredLimits: { maxBufferSize, maxStorageBufferBindingSize },
    });
    const close = (): void => {
      device.destroy();
      handle.release();
    };
    return gpuOf(adapter.info, device, close);
  } catch (cause) {
    handle.release();
    if (cause instanceof CavityError) throw cause;
    throw new CavityError("device", `the WebGPU adapter gave no device: ${messageOf(cause)}`, { cause });
  }
}

/** The adapters that WebGPU offers. The first is the adapter that `acquireGpu` takes. */
export async function listAdapters(): Promise<AdapterInfo[]> {
  const handle = await openGpu();
  const requests: GPURequestAdapterOptions[] = [
    { powerPreference: "high-performance" },
    { powerPreference: "low-power" },
    { forceFallbackAdapter: true },
  ];
  try {
    const found = new Map<string, AdapterInfo>();
    for (const request of requests) {
      const adapter = await requestAdapter(handle.gpu, request);
      if (!adapter) continue;
      const info = describe(adapter.info, adapter.limits);
      // Firefox gives every adapter the same empty name.
      found.set(JSON.stringify(info), info);
    }
    return [...found.values()];
  } finally {
    handle.release();
  }
}
