import type { CavityError } from "../base/errors.js";
import { optionError } from "../base/options.js";
import type { Engine, Schedule } from "../engine/engine.js";
import type { Run } from "../search/run.js";
import type { Answer, RunOptions } from "../search/types.js";

/** What a study may set for every run, whatever the problem. A kind refuses what it cannot honour. */
interface StudySettings extends RunOptions {
  readonly strategy?: string;
  readonly rho?: number;
  readonly sigma?: number;
}

/** One random problem. */
export interface Instance {
  /** An engine with random surveys on it, and how they converge. */
  surveys(run: Run): Promise<{ engine: Engine; schedule: Schedule; leastDamping?: number }>;
  /** The answer has been checked against the problem. */
  solve(settings: StudySettings): Promise<Answer<object>>;
}

/** A family of random problems, with all that code which runs many of them needs to know about it. */
export interface ProblemKind {
  /** What names it in a stored scan, with defaults filled in. */
  readonly fields: object;
  readonly title: string;
  readonly densityLabel: string;
  edges(size: number, density: number): number;
  /** Throws unless problems of this size and density can be drawn and measured. */
  checkSize(size: number, density: number): void;
  /** Throws unless `solve` takes these. */
  checkSettings(settings: StudySettings): void;
  draw(size: number, density: number, seed: number): Instance;
}

export function sizeError(size: number): CavityError {
  return optionError("sizes", `a size of ${size} is too small for this problem`);
}
