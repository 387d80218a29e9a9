// What methods give back: an outcome at their end, and findings on the way.
import type { EngineName } from "../engine/engine.js";
import type { Assignment } from "../problem/cnf/assignment.js";
import type { Strategy, UnknownReason } from "./types.js";

/** How a method ends: with each variable's value from 1, with a refutation, or with the reason why it has neither. */
export type Outcome =
  | { readonly status: "sat"; readonly values: Uint8Array | Int32Array }
  /** `failed` gives the places of the assumptions that the refutation needs. Without it, all may be needed. */
  | { readonly status: "unsat"; readonly failed?: () => number[] }
  | Failure;

export interface Failure {
  readonly status: "unknown";
  readonly reason: UnknownReason;
  /**
   * Set if the surveys behind a negative complexity did not converge. Such a complexity still ends a hopeless search,
   * but is not reported as evidence.
   */
  readonly unconverged?: true;
}

export const GAVE_UP = { status: "unknown", reason: "gave-up" } as const;
export const NO_CONVERGENCE = { status: "unknown", reason: "no-convergence" } as const;
export const NEGATIVE_COMPLEXITY = { status: "unknown", reason: "negative-complexity" } as const;
export const NEGATIVE_BUT_UNCONVERGED = { ...NEGATIVE_COMPLEXITY, unconverged: true } as const;

/** What a method has learnt so far. Findings are handed over as they are made, so a run that is stopped keeps them. */
export interface Findings {
  /** The strategy that is at work, and the engine of its last attempt. */
  readonly strategy?: Strategy;
  readonly engine?: EngineName;
  /** Σ before any variable was fixed. */
  readonly complexity?: number;
  /** The fewest constraints that a complete assignment has violated. */
  readonly fewestViolated?: number;
  /** The assignment that violated the fewest constraints, with values from 1, if the caller has asked for it. */
  readonly best?: Uint8Array | Int32Array;
  /** The values that a decimation of a formula has fixed. */
  readonly fixed?: Assignment;
  /** How a stepwise decimation ended. "complete" means that every variable has a value. */
  readonly ending?: "complete" | "trivial" | "contradiction" | "no-convergence";
  /** The last Σ before the surveys of a stepwise decimation became trivial. */
  readonly residualComplexity?: number;
}

/** Keeps the first complexity, the fewest violations with their assignment, and the latest of every other finding. */
export function merged(earlier: Findings, later: Findings): Findings {
  const fewest = Math.min(earlier.fewestViolated ?? Infinity, later.fewestViolated ?? Infinity);
  return {
    ...earlier,
    ...Object.fromEntries(Object.entries(later).filter(([, finding]) => finding !== undefined)),
    complexity: earlier.complexity ?? later.complexity,
    fewestViolated: fewest < Infinity ? fewest : undefined,
    best: (later.fewestViolated === fewest ? later.best : undefined) ?? earlier.best,
  };
}
