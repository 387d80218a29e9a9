import { optionError } from "../base/options.js";
import type { Choice } from "../base/options.js";
import type { Schedule } from "../engine/engine.js";
import { BP, isBeliefRule, pmp, SP, traitsOf, WP } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import type { QuestionOptions } from "./question.js";

export interface AlgorithmOptions {
  /** "bp" by default, or "pmp" if `rho` or `sigma` is given. */
  readonly algorithm?: Choice<"algorithm">;
  /** For "pmp": 1 and 0 by default, which is SP. */
  readonly rho?: number;
  readonly sigma?: number;
}

export const ALGORITHM_OPTIONS = ["algorithm", "rho", "sigma"] as const;

const NAMED_RULES = { wp: WP, bp: BP, sp: SP };

export function ruleOf({ algorithm, rho, sigma }: AlgorithmOptions): Rule {
  const placed = rho !== undefined || sigma !== undefined;
  const name = algorithm ?? (placed ? "pmp" : "bp");
  if (name === "pmp") return pmp(rho ?? 1, sigma ?? 0);
  if (placed)
    throw optionError(
      rho === undefined ? "sigma" : "rho",
      `rho and sigma are for the algorithm pmp, not for ${name}`,
    );
  return NAMED_RULES[name];
}

export function checkBeliefsOnly(options: QuestionOptions, rule: Rule): void {
  const name = (["weights", "show", "exact"] as const).find((option) => options[option]);
  if (name && !isBeliefRule(rule))
    throw optionError(name, `${name} is about models, and so for the algorithm bp alone`);
}

export function checkDamping(damping: number | undefined, rule: Rule, schedule: Schedule | undefined): void {
  if (damping && traitsOf(rule).discrete)
    throw optionError("damping", "warnings are 0 or 1, and cannot be damped");
  if (damping && schedule === "tree")
    throw optionError("damping", "the tree schedule is exact in one sweep, and cannot be damped");
}
