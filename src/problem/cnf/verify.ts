import { FALSE, firstViolated, fitsCube, FREE, TRUE } from "./assignment.js";
import { checkFormula, clauseOf } from "./formula.js";
import type { Formula } from "./formula.js";

export type Verdict =
  | { readonly valid: true }
  | {
      readonly valid: false;
      readonly message: string;
      /** The first violated clause, from 1, if that is the fault. */
      readonly clause?: number;
    };

/** Checks DIMACS literals against a formula. A variable may be left out if every clause holds without it. */
export function verify(formula: Formula, model: Iterable<number>): Verdict {
  checkFormula(formula);
  const assignment = new Uint8Array(formula.variables);
  for (const literal of model) {
    const [variable, value] = [Math.abs(literal), literal > 0 ? TRUE : FALSE];
    if (!Number.isInteger(literal) || variable < 1 || variable > formula.variables) {
      return {
        valid: false,
        message: `${literal} is not a literal of the formula's ${formula.variables} variables`,
      };
    }
    if (assignment[variable - 1] !== FREE && assignment[variable - 1] !== value) {
      return { valid: false, message: `variable ${variable} is given both values` };
    }
    assignment[variable - 1] = value;
  }
  const violated = firstViolated(formula, assignment);
  if (violated < 0)
    return fitsCube(formula, assignment)
      ? { valid: true }
      : { valid: false, message: 'none of the "a" lines holds' };
  const literals = clauseOf(formula, violated);
  const shown = [...literals.subarray(0, 12), literals.length > 12 ? "…" : 0].join(" ");
  return { valid: false, message: `clause ${violated + 1} is violated: ${shown}`, clause: violated + 1 };
}
