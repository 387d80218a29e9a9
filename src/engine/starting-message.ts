import { mix } from "../base/random.js";
import { traitsOf } from "./rule.js";
import type { Rule } from "./rule.js";

/**
 * The 1 − η that every engine starts an edge with, in a clause of `length` literals. A discrete rule gets a fair coin.
 * Otherwise η is uniform below a bound, which is 1 up to three literals and halves with each further literal. Formulas
 * of longer clauses have that many more clauses, and their products would otherwise underflow.
 */
export function startingMessages(seed: number, rule: Rule): (edge: number, length: number) => number {
  const [offset, { discrete }] = [mix(seed), traitsOf(rule)];
  return (edge, length) => {
    const draw = ((mix(edge + offset) >>> 16) + 1) / 65536;
    if (discrete) return Number(draw > 0.5);
    return length <= 3 ? draw : 1 - (1 - draw) / (1 << Math.min(30, length - 3));
  };
}
