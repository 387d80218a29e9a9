// A problem kind as `scan` studies it: random instances that differ only in size, density and seed.
import type { CavityError } from "../base/errors.js";
import { optionError } from "../base/options.js";
import type { Pausing } from "../base/pace.js";
import type { Formula } from "../problem/cnf/formula.js";
import type { Run } from "../search/run.js";
import type { RunOptions, RunSummary, UnknownReason } from "../search/types.js";
import type { Measurement } from "./complexity.js";

/** What a scan may set for every run, whatever the problem. A family refuses the settings that it cannot honour. */
interface StudySettings extends RunOptions {
  readonly strategy?: string;
  readonly rho?: number;
  readonly sigma?: number;
}

/** The name of the scan's strategy that looks for the fewest violated constraints. */
export const MAXSAT = "maxsat";

interface Solved extends Pick<RunSummary, "stats"> {
  readonly status: "sat" | "unsat" | "unknown";
  readonly reason?: UnknownReason;
  /** The number of violated constraints, under the MAXSAT strategy. */
  readonly cost?: number;
}

/** One random problem. */
export interface Instance {
  /** The problem itself, if it is a formula. */
  readonly formula?: Formula;
  /** Σ at the surveys' fixed point. */
  complexity(run: Run): Promise<Measurement>;
  /** Solves the problem. Any solution has been checked against the problem. */
  solve(settings: StudySettings): Promise<Solved>;
}

/** A family of random problems of one kind, such as uniform 3-SAT or the 4-colouring of random graphs. */
export interface RandomFamily {
  /** The fields that name the family in a stored scan, with defaults filled in. */
  readonly fields: object;
  readonly title: string;
  readonly densityLabel: string;
  /** The density at which large problems stop having solutions, if a value has been published. */
  readonly threshold?: number;
  /** Whether a GPU can measure many small instances together. */
  readonly crowds?: boolean;
  /** The number of edges in a problem's factor graph, which decides the engine. */
  edges(size: number, density: number): number;
  /** Throws unless problems of this size and density can be drawn and measured. */
  checkSize(size: number, density: number): void;
  /** Throws unless `solve` takes these settings. */
  checkSettings(settings: StudySettings): void;
  draw(size: number, density: number, seed: number): Pausing<Instance>;
}

export function sizeError(size: number): CavityError {
  return optionError("sizes", `a size of ${size} is too small for this problem`);
}
