import { checkLimit } from "../../base/limits.js";
import { createFormula } from "./formula.js";
import { checkWeightedFormula, HARD } from "./weighted.js";
import type { WeightedFormula } from "./weighted.js";

/**
 * A new formula with these clauses after the formula's own, and with any further variables that they use. The
 * projection, weights and cubes stay. If the formula's clauses have weights, the new clauses are hard.
 */
export function addClauses(formula: WeightedFormula, clauses: Iterable<Iterable<number>>): WeightedFormula {
  checkWeightedFormula(formula);
  const added = createFormula(clauses);
  const [count, edges] = [formula.clauses + added.clauses, formula.literals.length];
  checkLimit("clauses", count);
  checkLimit("literals", edges + added.literals.length);
  const offsets = new Int32Array(count + 1);
  offsets.set(formula.offsets);
  offsets.set(
    added.offsets.map((offset) => edges + offset),
    formula.clauses,
  );
  const literals = new Int32Array(offsets[count]);
  literals.set(formula.literals);
  literals.set(added.literals, edges);
  const whole = {
    ...formula,
    variables: Math.max(formula.variables, added.variables),
    clauses: count,
    offsets,
    literals,
  };
  if (formula.decimalWeights) {
    const { units, places } = formula.decimalWeights;
    return {
      ...whole,
      decimalWeights: { units: units.concat(Array<null>(added.clauses).fill(null)), places },
    };
  }
  if (!formula.weights) return whole;
  const weights = new BigInt64Array(count).fill(HARD);
  weights.set(formula.weights);
  return { ...whole, weights };
}
