import type { Choice } from "../../base/options.js";
import type { Answer, NearMissOptions, RunOptions } from "../../search/types.js";

export interface CspOptions extends Omit<RunOptions, "schedule" | "onSnapshot">, NearMissOptions {
  /** The algorithm that decimates; "dtp" only prunes. By default it is weighted PTP, where the domains allow. */
  readonly algorithm?: Choice<"tokenAlgorithm">;
  /** The γ of the obedience conditional, for every algorithm but "dtp" and "ptp". */
  readonly rho?: number;
}

export type CspResult = Answer<
  {
    /** Each variable's value, from 0. The values have been checked against every constraint. */
    readonly values: number[];
  },
  number[]
>;
