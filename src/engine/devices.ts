import { mayHaveAdapter } from "#platform";
import type { AdapterInfo } from "./gpu/device.js";

export interface Adapter extends AdapterInfo {
  /** Clauses are split across buffers, so only the variables have a fixed limit. */
  readonly maxVariables: number;
}

/** The WebGPU adapters at hand. The gpu engine takes the first. */
export async function devices(): Promise<Adapter[]> {
  if (!(await mayHaveAdapter("any"))) return [];
  const { listAdapters } = await import("./gpu/device.js");
  const { mostVariables } = await import("./gpu/formula-passes.js");
  return (await listAdapters()).map((adapter) => ({
    ...adapter,
    maxVariables: mostVariables(adapter.bindingBytes),
  }));
}
