// Makes the software adapter pass for another. Preloaded with --import, it takes the adapter's info from MOCK_ADAPTER.
import { create } from "webgpu";

/** A `navigator.gpu` whose adapter has this info. With `compatibilityOnly`, it gives none for core WebGPU. */
export function mockGpu(info, { compatibilityOnly = false } = {}) {
  return {
    async requestAdapter(request) {
      const dawn = create([]);
      if (compatibilityOnly && request.featureLevel !== "compatibility") return null;
      const adapter = await dawn.requestAdapter(request);
      if (!adapter) return null;
      const { limits, features } = adapter;
      // Dawn crashes if it is collected while a device lives, and keeps the process alive until it is collected.
      const requestDevice = async (wanted) => Object.assign(await adapter.requestDevice(wanted), { dawn });
      return { info, limits, features, requestDevice };
    },
  };
}

export const DISCRETE = { vendor: "nvidia", device: "nvidia-geforce-rtx-4070" };
export const INTEGRATED = { vendor: "intel", device: "intel-r-iris-r-xe-graphics" };

/** The environment of a process that is to see this adapter. */
export const withAdapter = (info) => ({
  MOCK_ADAPTER: JSON.stringify(info),
  NODE_OPTIONS: `${process.env.NODE_OPTIONS} --import=${import.meta.url}`,
});

if (process.env.MOCK_ADAPTER) {
  const requestAdapter = (request) => mockGpu(JSON.parse(process.env.MOCK_ADAPTER)).requestAdapter(request);
  Object.defineProperty(globalThis, "navigator", { value: { gpu: { requestAdapter } } });
}
