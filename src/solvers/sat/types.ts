import type { Choice } from "../../base/options.js";
import type { Formula } from "../../problem/cnf/formula.js";
import type { ColonyOptions } from "../../search/ants/colony.js";
import type { Answer, NearMissOptions, RunOptions, Strategy } from "../../search/types.js";

export interface SolveOptions extends RunOptions, NearMissOptions, ColonyOptions {
  /** DIMACS literals that must be true in the model. */
  readonly assumptions?: readonly number[];
  readonly strategy?: Strategy;
  readonly rho?: number;
  readonly sigma?: number;
  readonly biases?: Choice<"biases">;
  /** Give the decimated formula as `residual`. */
  readonly residual?: boolean;
  /** On a device with timestamps, give `stats.gpu.passSeconds`. Timing slows the run a little. */
  readonly timePasses?: boolean;
  /** Receives a DRAT proof as text, piece by piece. The proof is complete if the answer is "unsat". */
  readonly onProof?: (chunk: Uint8Array) => void;
}

export type SolveResult = Answer<
  {
    /** One DIMACS literal for each variable, in order. The model has been checked against the formula. */
    readonly model: number[];
  },
  number[]
> & {
  /**
   * If the status is "unsat" under assumptions: some assumptions that cannot hold together. They need not be a smallest
   * such set.
   */
  readonly failed?: number[];
  /** On request: what the last decimation left, with its fixed literals as unit clauses. */
  readonly residual?: Formula;
};
