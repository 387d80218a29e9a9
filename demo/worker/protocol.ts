// What the page and its workers say to each other.
import type { Progress, RandomKSatOptions, SolveOptions, SolveResult } from "cavity-sat";

export interface OwnFile {
  readonly name: string;
  readonly blob: Blob;
  /** Whether to read on where its meaning is in doubt. */
  readonly relaxed?: boolean;
}

/** "race" runs local search alone, and "trace" repeats a run to write down each of its steps. */
export interface SolveJob {
  readonly kind: "solve" | "race" | "trace";
  readonly source: OwnFile | RandomKSatOptions;
  readonly options: Pick<SolveOptions, "seed" | "strategy" | "rho" | "sigma" | "damping" | "engine">;
  readonly colors?: number;
  /** Whether a core is left to the race. */
  readonly raced: boolean;
  readonly pictures: boolean;
  /** Where a trace ends: the sweeps of the run that it repeats. */
  readonly sweeps?: number;
}

export type Job = SolveJob | { readonly kind: "check" };

export interface Subject {
  readonly kind: "formula" | "weighted" | "graph" | "tables";
  readonly variables: number;
  readonly constraints: number;
}

/** What a run is doing: one of the library's phases, or MAX-SAT. */
export type Phase = Progress["phase"] | "optimise" | "end";

/** A moment of a run. A figure is absent while it means nothing. */
export interface Moment extends Pick<Progress, "seconds" | "sweeps" | "meanBias" | "violated"> {
  readonly phase: Phase;
  /** These two are for each variable. */
  readonly complexity?: number;
  readonly free?: number;
}

export interface Ending extends Pick<SolveResult, "engine" | "adapter" | "stats"> {
  /** That of the search for a solution. A weighted formula has only that of MAX-SAT. */
  readonly status: "sat" | "unsat" | "unknown";
  readonly reason?: string;
  readonly best?: { readonly cost: string; readonly optimal: boolean };
  readonly seconds: number;
  readonly threads: number;
  /** As the command prints it. */
  readonly answer?: Blob;
}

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
  | { readonly kind: "subject"; readonly subject: Subject }
  | { readonly kind: "moment"; readonly moment: Moment }
  /** For the last moment. */
  | { readonly kind: "picture"; readonly shades: Uint8Array }
  | { readonly kind: "ended"; readonly ending: Ending }
  | { readonly kind: "traced"; readonly trace: Blob }
  | { readonly kind: "checked"; readonly report: CheckReport }
  | { readonly kind: "failed"; readonly message: string; readonly code?: string; readonly option?: string };

export type Tell = (news: News) => void;
