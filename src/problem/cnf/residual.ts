import { Pace } from "../../base/pace.js";
import { literalsOf } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { buildFactorGraph, toDimacs } from "./factor-graph.js";
import type { Formula } from "./formula.js";
import { simplify } from "./simplify.js";

/** What a partial assignment leaves of a formula, then its literals as unit clauses. A model of it is one of the formula. */
export async function residualFormula(formula: Formula, fixed: Assignment): Promise<Formula> {
  // A run that has been stopped still gets its residual.
  const pace = new Pace();
  const rest = await simplify(await buildFactorGraph(formula, pace), fixed, pace);
  const units = literalsOf(fixed);
  const literals = new Int32Array(rest.literals.length + units.length);
  literals.set(rest.literals.map(toDimacs));
  literals.set(units, rest.literals.length);
  const offsets = new Int32Array(rest.offsets.length + units.length);
  offsets.set(rest.offsets);
  for (let clause = rest.offsets.length; clause < offsets.length; clause++)
    offsets[clause] = offsets[clause - 1] + 1;
  return { variables: formula.variables, clauses: offsets.length - 1, offsets, literals };
}
