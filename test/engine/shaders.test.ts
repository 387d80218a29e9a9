import { parseWgsl, validate as validateModule, writeHlsl, writeMsl, writeSpirv } from "naga-wasm";
import { describe, expect, it } from "vitest";
import { SHAPES } from "../../src/engine/gpu/shape.js";
import { bindingsOf, withConstants } from "../../src/engine/gpu/wgsl.js";
import { SHADERS } from "../../src/generated/shaders.js";

/** The overrides whose values the shaders do not name. */
const NUMBERED = {
  LENGTH: [1, 2, 3, 4, 5, 6, 7, 8],
  FREE_ONLY: [0, 1],
  LANES: [1, 64],
  VALUES: [2, 3, 4, 5],
  VECTORS: [1, 2, 3, 4],
  MEASURE: [0, 1],
  CUT_OFFS: [0, 1],
  MAXIMUM: [0, 1],
  EQUAL_SIZES: [0, 1],
  ARITY: [3],
  WIDTH: [6],
  SIZE: [2],
  // Constants do not change which code is translated, so one value is enough for a rule that only users choose.
  OWN_DEGREES: [1],
};

/** Every choice of a shader's overrides, in both shapes. */
function variantsOf(source) {
  const valuesOf = (name) =>
    NUMBERED[name] ??
    Array.from(source.matchAll(new RegExp(`^const ${name}_\\w+ = (\\d+)u`, "gm")), ([, value]) => +value);
  const names = Array.from(source.matchAll(/^override (\w+)/gm), ([, name]) => name);
  let variants = Object.values(SHAPES);
  for (const name of names.filter((name) => !(name in SHAPES.hardware))) {
    expect(valuesOf(name), `the values of ${name}`).not.toEqual([]);
    variants = variants.flatMap((variant) => valuesOf(name).map((value) => ({ ...variant, [name]: value })));
  }
  return variants;
}

function translate(code) {
  const module = parseWgsl(code);
  const info = validateModule(module);
  return [writeMsl, writeHlsl, writeSpirv].map((write) => write(module, info));
}

describe.each(Object.entries(SHADERS))("%s", (_name, source) => {
  it("translates to MSL, HLSL and SPIR-V under Naga, Firefox's compiler, and leaves Safari no override", () => {
    for (const constants of variantsOf(source)) {
      const code = withConstants(source, constants);
      expect(code).not.toMatch(/^\s*(@id.*)?override /m);
      const [msl, hlsl, spirv] = translate(code);
      expect([msl.includes("kernel void"), hlsl.includes("[numthreads("), spirv[0]]).toEqual([
        true,
        true,
        0x07230203,
      ]);
    }
  });

  it("stays within the eight storage buffers of core WebGPU", () => {
    expect(bindingsOf(source).filter(({ type }) => type !== "uniform").length).toBeLessThanOrEqual(8);
  });
});

it("Naga rejects a shader with a wrong type", () => {
  const code = withConstants(SHADERS["control/plan"], {});
  expect(() => translate(code)).not.toThrow();
  expect(() => translate(code.replace("+= 1u", "+= 1.0f"))).toThrow();
});
