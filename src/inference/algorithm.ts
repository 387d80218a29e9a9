import { optionError } from "../base/options.js";
import type { Rule, Schedule } from "../engine/engine.js";

export interface AlgorithmOptions {
  /** "bp" by default, or "pmp" if `rho` or `sigma` is given. */
  readonly algorithm?: "wp" | "bp" | "sp" | "pmp";
  /** For "pmp": 1 and 0 by default, which is SP. */
  readonly rho?: number;
  readonly sigma?: number;
}

export const ALGORITHM_OPTIONS = ["algorithm", "rho", "sigma"] as const;

export function ruleOf({ algorithm, rho, sigma }: AlgorithmOptions): Rule {
  const placed = rho !== undefined || sigma !== undefined;
  const name = algorithm ?? (placed ? "pmp" : "bp");
  if (name === "pmp") return { warnings: false, rho: rho ?? 1, sigma: sigma ?? 0 };
  if (placed)
    throw optionError(
      rho === undefined ? "sigma" : "rho",
      `rho and sigma are for the algorithm pmp, not for ${name}`,
    );
  return { warnings: name === "wp", rho: Number(name === "sp"), sigma: 0 };
}

export function checkDamping(damping: number | undefined, rule: Rule, schedule: Schedule | undefined): void {
  if (damping && rule.warnings) throw optionError("damping", "warnings are 0 or 1, and cannot be damped");
  if (damping && schedule === "tree")
    throw optionError("damping", "the tree schedule is exact in one sweep, and cannot be damped");
}
