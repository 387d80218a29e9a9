// How hard to push a decimation. What a step costs in complexity grows with its size, so Σ per free variable
// sets the size. The constants were found on random 3- to 7-SAT of 15,000 to 250,000 variables.
import type { Report, Rule, Schedule } from "../engine/engine.js";
import { TRIVIAL_BIAS } from "./decimate.js";
import type { Recipe } from "./decimate.js";

export interface Conditions {
  readonly rule: Rule;
  readonly schedule: Schedule;
  readonly variables: number;
  readonly meanLength: number;
  /** 1 in a first attempt, and larger after each failure. */
  readonly care: number;
  /** See `roomOf`. */
  readonly room: number;
}

export function hasComplexity(rule: Rule): boolean {
  return !rule.warnings && rule.sigma === 0;
}

/** How far below 0 the Σ of a formula that still has models may lie: it varies with the root of the size. */
export function complexityMargin(variables: number): number {
  return 2 + 0.5 * Math.sqrt(variables);
}

/** How far the first surveys are from the threshold, on a scale that is much the same for every k. */
export function roomOf({ complexity, biasSum }: Report, meanLength: number): number {
  return complexity / (2.4 ** (meanLength - 3) * Math.max(biasSum, 1));
}

/** With this much room plain decimation works, and is the faster since it can drop clauses. */
export const ROOMY = 0.025;
/** With less room than this, even a first attempt takes extra care. */
const TIGHT = 0.011;

/** The share of the free variables to fix in a step: `gain` times Σ per free variable, within bounds. */
function advanceOf(
  rule: Rule,
  { complexity, free }: Report,
  gain: number,
  least: number,
  most: number,
): number {
  return Math.min(
    most,
    Math.max(least, hasComplexity(rule) ? (gain * complexity) / Math.max(1, free) : 0.01),
  );
}

function recipe({ rule, variables }: Conditions, plan: Recipe["plan"]): Recipe {
  return { plan, measure: hasComplexity(rule), leastComplexity: -2 - 0.08 * Math.sqrt(variables) };
}

/** Without releases no error is ever undone, so a step waits for the messages to settle. Flooding takes longer. */
export function plainRecipe(conditions: Conditions): Recipe {
  const { rule, schedule, care } = conditions;
  const tolerance = (schedule === "flooding" ? 0.1 : 0.6) / care;
  return recipe(conditions, (report) => {
    // Only far from the threshold, or far from SP, is Σ this large.
    const most = report.complexity > 0.07 * report.free ? 0.05 : 0.02;
    const advance = advanceOf(rule, report, 1.2, 0.004, most) / care;
    return { ranking: "bias", tolerance, patience: 30, advance, swaps: 0, trivialBias: TRIVIAL_BIAS };
  });
}

/**
 * With releases, one sweep a step is enough. Nearly all of Σ that is lost goes with the first quarter of the
 * variables, so that is where care is spent. Near the threshold, ranking by certitude loses less
 * still, but would never make the surveys trivial, so bias takes over once the worst is past.
 */
export function backtrackingRecipe(conditions: Conditions): Recipe {
  const { rule, variables, meanLength, room } = conditions;
  const care = conditions.care * Math.min(12, TIGHT / Math.min(TIGHT, Math.max(room, 1e-9)));
  return recipe(conditions, (report) => {
    const free = report.free / variables;
    const advance = advanceOf(rule, report, 3.5 / care ** 2, 0.001, 0.015) / care ** (free > 0.72 ? 1 : 0.6);
    const ranking = hasComplexity(rule) && care > 1.2 && free > 0.6 ? "certitude" : "bias";
    // However small the advance, a step swaps a small share of the variables. Too large a share only adds noise.
    const swaps = Math.max(2, Math.min(0.01, 0.0008 * 5 ** (meanLength - 3)) / advance);
    return { ranking, tolerance: 1, patience: 30, advance, swaps, trivialBias: TRIVIAL_BIAS };
  });
}
