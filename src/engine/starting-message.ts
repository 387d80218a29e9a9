import { mix } from "../base/random.js";
import type { Rule } from "./engine.js";

/** The 1 − η that every engine starts an edge with: uniform in (0, 1], or a fair coin for warnings. */
export function startingMessage(edge: number, seed: number, rule: Rule): number {
  const draw = ((mix(edge + mix(seed)) >>> 16) + 1) / 65536;
  return rule.warnings ? Number(draw > 0.5) : draw;
}
