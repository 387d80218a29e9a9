import { checkOptions, OPTIONS } from "../../base/options.js";
import { atOnce, forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ClauseMaker } from "./clause-maker.js";
import { createFormula } from "./formula.js";
import type { Formula } from "./formula.js";
import { checkKSatOptions } from "./random-ksat.js";
import type { RandomKSatOptions } from "./random-ksat.js";

export const XORSAT_OPTIONS = ["k", "variables", "alpha", "seed", "planted"] as const;

/** `alpha` counts xors. With `planted`, an assignment is drawn first, and it decides the parities. */
export type RandomXorSatOptions = Pick<RandomKSatOptions, (typeof XORSAT_OPTIONS)[number]>;

/** Random k-XORSAT. Each constraint asks for an odd or an even sum of k different variables. */
export function randomXorSat(options: RandomXorSatOptions): Formula {
  return atOnce(drawXorSat(options));
}

export function* drawXorSat(options: RandomXorSatOptions): Pausing<Formula> {
  checkOptions(options, XORSAT_OPTIONS);
  const { k, count, planted } = checkKSatOptions(options);
  const { variables, seed = OPTIONS.seed.default } = options;
  const maker = new ClauseMaker(variables, count, k, seed);
  const hidden = planted ? maker.drawAssignment() : undefined;
  yield* forEach(count, () => {
    maker.addClause(k);
    // An xor holds if an odd number of its literals do, so the sign of the last literal sets the parity.
    let [position, trueOnes] = [0, 0];
    maker.setSigns((variable) => {
      trueOnes += Number(hidden?.[variable] === 1);
      if (++position < k) return 1;
      return hidden ? 2 * (trueOnes % 2) - 1 : maker.fairSign();
    });
  });
  return { ...createFormula([], variables), xors: maker.formula };
}
