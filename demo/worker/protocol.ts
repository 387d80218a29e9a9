// What the page and its workers say to each other.
import type { GraphChoices, KindName } from "#kinds";
import type {
  DecimateOptions,
  DecimateResult,
  GpuReport,
  Progress,
  RandomKSatOptions,
  SolveOptions,
  SolveResult,
} from "cavity-sat";

export interface OwnFile extends GraphChoices {
  readonly name: string;
  readonly blob: Blob;
  /** Whether to read on where the file's meaning is in doubt. */
  readonly relaxed?: boolean;
}

/**
 * A job that solves. The kind "race" runs local search alone, "trace" repeats a run to write down each of its steps,
 * and "time" repeats a run to measure its time.
 */
export interface SolveJob {
  readonly kind: "solve" | "race" | "trace" | "time";
  readonly source: OwnFile | RandomKSatOptions;
  readonly options: Pick<SolveOptions, "seed" | "strategy" | "rho" | "sigma" | "damping" | "engine">;
  /** A published decimation, which takes the place of the strategy. */
  readonly decimation?: DecimateOptions["preset"];
  readonly colors: number;
  /** Whether local search races this job. */
  readonly raced: boolean;
  readonly pictures: boolean;
  /** Where a trace ends: the sweeps of the run that it repeats. */
  readonly sweeps?: number;
}

/** "probe" asks whether there is a WebGPU device. */
export type Job = SolveJob | { readonly kind: "check" } | { readonly kind: "probe" };

export interface Subject {
  readonly kind: KindName;
  readonly variables: number;
  readonly constraints: number;
}

/** What a run is doing: one of the library's phases, or MAX-SAT. */
export type Phase = Progress["phase"] | "optimise" | "end";

/** A moment of a run. A figure is absent while it means nothing. */
export interface Moment extends Pick<Progress, "seconds" | "sweeps" | "meanBias" | "violated" | "attempt"> {
  readonly phase: Phase;
  /** The complexity and the number of free variables, each divided by the number of all variables. */
  readonly complexity?: number;
  readonly free?: number;
}

/** The best complete assignment of a run. It is a solution if it costs 0, or if the formula is weighted. */
export interface Best {
  /** The number of violated constraints, or in a weighted formula their weight. */
  readonly cost: string;
  /** Whether no assignment is cheaper. */
  readonly optimal: boolean;
  /** The assignment as the command line prints it. */
  readonly lines: Blob;
  readonly shades?: Uint8Array;
}

export interface Ending extends Pick<SolveResult, "engine" | "adapter" | "stats"> {
  /** How the search for a solution ended. For a weighted formula, how MAX-SAT ended. */
  readonly status: "sat" | "unsat" | "unknown";
  readonly reason?: string;
  /** How a published decimation ended. */
  readonly decimation?: Pick<DecimateResult, "outcome" | "fixed">;
  readonly best?: Best;
  /** If MAX-SAT ran, and proved nothing: whether the user or its time limit ended it. */
  readonly cutShort?: "stopped" | "time";
  /** Whether a trace of the run would have any line. */
  readonly hasSteps: boolean;
  /** Whether the run used a GPU that is not software. */
  readonly onHardware: boolean;
  readonly seconds: number;
  readonly threads: number;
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
  /** `refusal` says why an adapter gave no device. */
  | { readonly kind: "probed"; readonly adapter?: string; readonly refusal?: string }
  | Failure;

export interface Failure {
  readonly kind: "failed";
  readonly message: string;
  readonly code?: string;
  readonly option?: string;
}

export type Tell = (news: News) => void;
