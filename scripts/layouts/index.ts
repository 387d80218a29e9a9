// The one source of every number that two of TypeScript, AssemblyScript and WGSL must agree on. scripts/embed.js
// writes these texts to src/generated/, where the host and the kernels both import them.
import { COLORING_MAP } from "./coloring.js";
import { CONSTANTS } from "./constants.js";
import type { Constant } from "./declare.js";
import { FACTORS_MAP } from "./factors.js";
import { FORMULA_MAP } from "./formula.js";
import { NUMBERS_MAP } from "./numbers.js";
import { PASSES_MAP } from "./passes.js";
import { PROBSAT_MAP } from "./probsat.js";
import { TABU_MAP } from "./tabu.js";
import { THREADS_MAP } from "./threads.js";

/** AssemblyScript and WGSL both take a number without a point or an exponent for an integer. */
function literalOf({ value, type }: Constant): string {
  return type === "f32" ? value.toExponential().replace(/^(\d)e/, "$1.0e") : String(value);
}

/** A module that is both TypeScript and AssemblyScript. */
function moduleOf(constants: readonly Constant[]): string {
  return constants
    .map(
      (constant) => `/** ${constant.comment} */\nexport const ${constant.name} = ${literalOf(constant)};\n`,
    )
    .join("");
}

/** The text of each generated module, by its name. */
export const MODULES: Readonly<Record<string, string>> = {
  constants: moduleOf(CONSTANTS),
  "threads-map": moduleOf(THREADS_MAP),
  "formula-map": moduleOf(FORMULA_MAP),
  "coloring-map": moduleOf(COLORING_MAP),
  "factors-map": moduleOf(FACTORS_MAP),
  "probsat-map": moduleOf(PROBSAT_MAP),
  "tabu-map": moduleOf(TABU_MAP),
  "passes-map": moduleOf(PASSES_MAP),
  "numbers-map": moduleOf(NUMBERS_MAP),
};

/** What the line `// include: generated/constants.wgsl` stands for in a shader. */
export const WGSL_CONSTANTS: string = CONSTANTS.map(
  (constant) => `const ${constant.name} = ${literalOf(constant)}${constant.type === "u32" ? "u" : ""};\n`,
).join("");
