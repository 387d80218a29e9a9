// What the page and its workers say to each other.
import type { GraphChoices, KindName } from "#kinds";
import type { GpuReport, Progress, RandomKSatOptions, SolveOptions, SolveResult } from "cavity-sat";

export interface OwnFile extends GraphChoices {
  readonly name: string;
  readonly blob: Blob;
  /** Whether to read on where the file's meaning is in doubt. */
  readonly relaxed?: boolean;
}

/** "race" runs local search alone, and "trace" repeats a run to write down each of its steps. */
export interface SolveJob {
  readonly kind: "solve" | "race" | "trace";
  readonly source: OwnFile | RandomKSatOptions;
  readonly options: Pick<SolveOptions, "seed" | "strategy" | "rho" | "sigma" | "damping" | "engine">;
  readonly colors?: number;
  /** Whether one core is kept free for the local search that races this job. */
  readonly raced: boolean;
  readonly pictures: boolean;
  /** Where a trace ends: the sweeps of the run that it repeats. */
  readonly sweeps?: number;
}

export type Job = SolveJob | { readonly kind: "check" };

export interface Subject {
  readonly kind: KindName;
  readonly variables: number;
  readonly constraints: number;
}

/** What a run is doing: one of the library's phases, or MAX-SAT. */
export type Phase = Progress["phase"] | "optimise" | "end";

/** A moment of a run. A figure is absent while it means nothing. */
export interface Moment extends Pick<Progress, "seconds" | "sweeps" | "meanBias" | "violated"> {
  readonly phase: Phase;
  /** The complexity and the number of free variables, each divided by the number of all variables. */
  readonly complexity?: number;
  readonly free?: number;
}

export interface Ending extends Pick<SolveResult, "engine" | "adapter" | "stats"> {
  /** How the search for a solution ended. For a weighted formula, how MAX-SAT ended. */
  readonly status: "sat" | "unsat" | "unknown";
  readonly reason?: string;
  readonly best?: { readonly cost: string; readonly optimal: boolean };
  readonly seconds: number;
  readonly threads: number;
  /** The answer's text, as the command line prints it. */
  readonly answer?: Blob;
}

export type News =
  | { readonly kind: "notice" | "status"; readonly text: string }
  | { readonly kind: "subject"; readonly subject: Subject }
  | { readonly kind: "moment"; readonly moment: Moment }
  /** The picture belongs to the last moment sent. */
  | { readonly kind: "picture"; readonly shades: Uint8Array }
  | { readonly kind: "ended"; readonly ending: Ending }
  | { readonly kind: "traced"; readonly trace: Blob }
  | { readonly kind: "checked"; readonly report: GpuReport; readonly timings: string[][] }
  | { readonly kind: "failed"; readonly message: string; readonly code?: string; readonly option?: string };

export type Tell = (news: News) => void;
