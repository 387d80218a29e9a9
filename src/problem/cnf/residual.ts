import { Pace } from "../../base/pace.js";
import { literalsOf } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { buildFactorGraph, fromDimacs, toDimacs, withUnits } from "./factor-graph.js";
import type { Formula } from "./formula.js";
import { simplify } from "./simplify.js";

/**
 * The clauses that a partial assignment leaves of a formula, followed by the assignment's literals as unit clauses.
 * Every model of this residual formula is a model of the given formula.
 */
export async function residualFormula(formula: Formula, values: Assignment): Promise<Formula> {
  // Any further variables belong to the encoding of the XOR lines.
  const fixed = values.subarray(0, formula.variables);
  // This pace has no limit, so that a run that has been stopped still gets its residual formula.
  const pace = new Pace();
  const rest = await simplify(await buildFactorGraph(formula, pace), fixed, pace);
  const { variables, clauses, offsets, literals } = withUnits(rest, literalsOf(fixed).map(fromDimacs));
  const { xors, directives, dialect } = formula;
  return {
    variables,
    clauses,
    offsets,
    literals: literals.map(toDimacs),
    ...(xors && { xors }),
    ...(directives && { directives, dialect }),
  };
}
