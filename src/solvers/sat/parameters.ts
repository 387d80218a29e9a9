// How hard to push a decimation. What a step costs in complexity grows with its size, so Σ per free variable
// sets the size. The constants were found on random 3- to 7-SAT of 15,000 to 250,000 variables.
import { ANY_SUPPORT } from "../../engine/engine.js";
import type { Report, Rule, Schedule } from "../../engine/engine.js";
import { TRIVIAL_BIAS } from "../../search/decimation/decimate.js";
import type { Plan, Recipe } from "../../search/decimation/decimate.js";

export interface Conditions {
  readonly rule: Rule;
  readonly schedule: Schedule;
  readonly variables: number;
  readonly meanLength: number;
  /** 1 in a first attempt, and larger after each failure. */
  readonly care: number;
  /** See `roomOf`. */
  readonly room: number;
  /** Uniform in [0, 1), and new in each attempt. */
  readonly draw: number;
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

/** A decimation whose Σ is this little below 0 may still end within reach of local search. */
function leastComplexity(variables: number, strictness = 1): number {
  return -2 - (0.08 * Math.sqrt(variables)) / strictness;
}

/** Without releases no error is ever undone, so a step waits for the messages to settle. Flooding takes longer. */
export function plainRecipe({ rule, variables, schedule, care }: Conditions): Recipe {
  const plan = (report: Report): Plan => ({
    ranking: "bias",
    tolerance: (schedule === "flooding" ? 0.1 : 0.6) / care,
    patience: 30,
    // Only far from the threshold, or far from SP, is Σ large enough for the larger step.
    advance: advanceOf(rule, report, 1.2, 0.004, report.complexity > 0.07 * report.free ? 0.05 : 0.02) / care,
    swaps: 0,
    trivialBias: TRIVIAL_BIAS,
    lock: ANY_SUPPORT,
    leastComplexity: leastComplexity(variables),
  });
  return { plan, measure: hasComplexity(rule) };
}

/** Steps of about this care leave the messages settled throughout, and slower ones only repeat the same path. */
const MOST_CARE = 16;

/**
 * With releases, one sweep a step is enough. Most of the Σ that can be saved goes with the first quarter of the
 * variables, so that is where care is spent: on small steps, on ranking by certitude, and on locking nothing.
 * Certitude would keep the surveys alive until Σ is spent, so bias takes over once the worst is past.
 */
export function backtrackingRecipe(conditions: Conditions): Recipe {
  const { rule, variables, meanLength, room, draw } = conditions;
  const wanted = conditions.care * Math.min(12, TIGHT / Math.min(TIGHT, Math.max(room, 1e-9)));
  // Past the most care, attempts differ in their path instead.
  const varied = wanted > MOST_CARE;
  const care = varied ? MOST_CARE * (1 - draw / 2) : wanted;
  const biasFrom = care <= 1.2 || !hasComplexity(rule) ? 1 : varied ? 0.25 + 0.4 * draw : 0.5;
  const plan = (report: Report): Plan => {
    const free = report.free / variables;
    const advance = advanceOf(rule, report, 4 / care ** 2, 0.001, 0.013) / care ** (free > 0.72 ? 1 : 0.6);
    return {
      ranking: free > biasFrom ? "certitude" : "bias",
      tolerance: 1,
      patience: 30,
      advance,
      // However small the advance, a step swaps a small share of the variables. Too large a share only adds noise.
      swaps: Math.max(2, Math.min(0.01, 0.0008 * 5 ** (meanLength - 3)) / advance),
      trivialBias: TRIVIAL_BIAS,
      lock: free < 0.85 / Math.cbrt(care) ? 1 - 0.01 / care ** 3 : undefined,
      // While most variables are free, a slow run's Σ is precise, and never comes back from below 0.
      leastComplexity: leastComplexity(variables, free > 0.5 ? care : 1),
    };
  };
  return { plan, measure: hasComplexity(rule) };
}
