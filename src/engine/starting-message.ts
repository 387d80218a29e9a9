import { mix } from "../base/random.js";
import { traitsOf } from "./rule.js";
import type { Rule } from "./rule.js";

/** The 1 − η that every engine starts an edge with: uniform in (0, 1], or a fair coin for a discrete rule. */
export function startingMessages(seed: number, rule: Rule): (edge: number) => number {
  const [offset, { discrete }] = [mix(seed), traitsOf(rule)];
  return (edge) => {
    const draw = ((mix(edge + offset) >>> 16) + 1) / 65536;
    return discrete ? Number(draw > 0.5) : draw;
  };
}
