import { parseWgsl, validate as validateModule } from "naga-wasm";
import { describe, expect, it } from "vitest";
import { bindingsOf } from "../src/engine/gpu/wgsl.js";
import { SHADERS } from "../src/generated/shaders.js";

describe.each(Object.entries(SHADERS))("%s", (_name, source) => {
  it("compiles under Naga, Firefox's compiler", () => {
    expect(() => validateModule(parseWgsl(source))).not.toThrow();
  });

  it("stays within the eight storage buffers of core WebGPU", () => {
    expect(bindingsOf(source).filter(({ type }) => type !== "uniform").length).toBeLessThanOrEqual(8);
  });
});

it("Naga rejects a shader with a wrong type", () => {
  expect(() => validateModule(parseWgsl(SHADERS["control/tally"].replace("+= 1u", "+= 1.0f")))).toThrow();
});
