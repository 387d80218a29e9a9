import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { acquireGpu } from "../../src/engine/gpu/device.js";

/** One device for a test file, so that shaders compile once. Without an adapter the file fails. */
export function useDevice() {
  let gpu;
  beforeAll(async () => void (gpu = await acquireGpu()));
  afterAll(() => gpu?.close());
  return {
    device: () => gpu.device,
    on: (engine) => (engine === "gpu" ? { engine, device: gpu.device } : { engine }),
  };
}

/** A device with some of its members replaced. */
export function altered(device, members) {
  return new Proxy(device, {
    get: (target, key) =>
      members[key] ?? (typeof target[key] === "function" ? target[key].bind(target) : target[key]),
  });
}

export function withBindingLimit(device, bytes) {
  return altered(device, { limits: { maxBufferSize: bytes, maxStorageBufferBindingSize: bytes } });
}

/** A device that compiles each shader with one piece of its text replaced. Some shader must have that piece. */
export function withEditedShaders(device, from, to) {
  let edits = 0;
  onTestFinished(() => void expect(edits, `shaders compiled with "${from}" replaced`).toBeGreaterThan(0));
  return altered(device, {
    createShaderModule: (module) => {
      edits += Number(module.code.includes(from));
      return device.createShaderModule({ ...module, code: module.code.replace(from, to) });
    },
  });
}
