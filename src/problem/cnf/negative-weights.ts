// The methods of MAX-SAT need weights of at least 0. A clause of weight −w costs −w when it is violated. That is the
// same as a constant cost of −w, and a cost of w when the clause is satisfied. This file replaces such a clause by that
// constant and by clauses of weight w.
import { reserveHeap } from "#platform";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { clauseOf } from "./formula.js";
import { DECIMAL_WEIGHT_BYTES } from "./weighted.js";
import type { WeightedFormula } from "./weighted.js";

/**
 * Up to this length, a clause is rewritten without a new variable, which suits local search. That takes a number of
 * literals that is quadratic in the length.
 */
const MOST_WITHOUT_VARIABLE = 8;
const CLAUSES_PER_PAUSE = 1024;

export interface Shifted {
  /** The rewritten formula, in which no weight is negative. Any new variables come after the given variables. */
  readonly formula: WeightedFormula;
  /** The sum of the negative weights. An assignment costs this much more than its cheapest extension to `formula`. */
  readonly offset: bigint;
}

export function* withoutNegativeWeights(given: WeightedFormula): Pausing<Shifted> {
  const { decimalWeights } = given;
  if (!decimalWeights?.units.some((weight) => weight !== null && weight < 0n))
    return { formula: given, offset: 0n };
  reserveHeap(DECIMAL_WEIGHT_BYTES * given.clauses);
  const [offsets, literals] = [new IntList(), new IntList()];
  const units: (bigint | null)[] = [];
  let { variables } = given;
  let offset = 0n;
  /** Adds the first `length` literals of a clause, and then the `others`. */
  const add = (weight: bigint | null, clause: Int32Array, length: number, others: number[]): void => {
    literals.append(clause, 0, length);
    for (const literal of others) literals.push(literal);
    offsets.push(literals.length);
    units.push(weight);
  };
  const rewrite = (index: number): void => {
    const [clause, weight] = [clauseOf(given, index), decimalWeights.units[index]];
    if (weight === null || weight >= 0n) return add(weight, clause, clause.length, []);
    offset += weight;
    if (clause.length <= MOST_WITHOUT_VARIABLE) {
      // Each new clause is violated exactly when its last literal is the first true one of the given clause.
      clause.forEach((literal, position) => add(-weight, clause, position, [-literal]));
    } else {
      const violated = ++variables;
      for (const literal of clause) add(null, clause, 0, [-violated, -literal]);
      add(-weight, clause, 0, [violated]);
    }
  };
  offsets.push(0);
  yield* forEach(given.clauses, rewrite, CLAUSES_PER_PAUSE);
  checkLimit("variables", variables);
  checkLimit("literals", literals.length);
  return {
    formula: {
      variables,
      clauses: units.length,
      offsets: offsets.view(),
      literals: literals.view(),
      decimalWeights: { units, places: decimalWeights.places },
    },
    offset,
  };
}
