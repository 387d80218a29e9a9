// What the page and its worker say to each other.
import type { Formula, Progress, RandomKSatOptions, SolveOptions, SolveResult } from "cavity-sat";

export interface SolveJob {
  readonly kind: "solve";
  readonly source: Blob | RandomKSatOptions;
  readonly options: Pick<SolveOptions, "seed" | "strategy" | "rho" | "sigma" | "damping" | "engine">;
}

export type Job = SolveJob | { readonly kind: "check" };

/** A free variable's shade runs from 0 at bias −1 to FREE_SHADES − 1 at +1. */
export const FREE_SHADES = 41;
export const [FIXED_TRUE, FIXED_FALSE] = [FREE_SHADES, FREE_SHADES + 1];

export interface Timing {
  readonly engine: string;
  readonly nsPerEdge: number;
  readonly status: string;
  readonly stats: SolveResult["stats"];
  /** By the device's clock, over a second solve. Only where the device has timestamps. */
  readonly passSeconds?: Readonly<Record<string, number>>;
}

export interface CheckReport {
  readonly version: 1;
  readonly browser: string;
  readonly cores: number;
  readonly threadsAvailable: boolean;
  readonly adapter: { readonly name: string; readonly software: boolean } | null;
  readonly validation: {
    readonly passed: boolean;
    readonly checks: number;
    readonly failed: readonly object[];
  };
  readonly benchmark: {
    readonly variables: number;
    readonly clauses: number;
    readonly timings: readonly Timing[];
  };
  /** The parts of the check that could not be made. */
  readonly errors: readonly { readonly part: string; readonly message: string }[];
}

export type News =
  | { readonly kind: "notice" | "status"; readonly text: string }
  | { readonly kind: "formula"; readonly variables: number; readonly clauses: number }
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "picture"; readonly shades: Uint8Array }
  | { readonly kind: "solved"; readonly result: SolveResult; readonly formula: Formula }
  | { readonly kind: "checked"; readonly report: CheckReport }
  | { readonly kind: "failed"; readonly message: string; readonly code?: string; readonly option?: string };

export type Tell = (news: News) => void;
