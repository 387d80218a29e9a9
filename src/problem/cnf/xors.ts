// XOR constraints, which the methods only ever see as clauses. An XOR of k variables takes 2^(k−1) clauses, so a long
// XOR is cut into a chain of short pieces. Each piece defines an auxiliary variable as the parity so far. Every model
// has exactly one extension to the auxiliary variables, so counts stay as they are.
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { FALSE, FREE, TRUE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { clauseOf } from "./formula.js";
import type { Formula } from "./formula.js";

/** The most variables in one piece, auxiliary ones included. Pieces of 3 or 4 give the fewest clauses for a variable. */
const PIECE_VARIABLES = 4;

/** An XOR in which each variable stands once, and without a sign. */
interface Parity {
  readonly variables: number[];
  /** Whether an odd number of the variables must be true. */
  readonly odd: boolean;
}

function parityOf(literals: Int32Array): Parity {
  const variables: number[] = [];
  for (const variable of literals.map(Math.abs).sort()) {
    if (variables.at(-1) === variable) variables.pop();
    else variables.push(variable);
  }
  return { variables, odd: literals.reduce((odd, literal) => odd !== literal < 0, true) };
}

/** The XORs, from 0, that do not hold or that depend on a variable without a value. */
export function violatedXors({ xors }: Formula, assignment: Assignment): number[] {
  const violated: number[] = [];
  for (let xor = 0; xors && xor < xors.clauses; xor++) {
    const literals = clauseOf(xors, xor);
    let [odd, open] = [false, false];
    for (const literal of literals) {
      const value = assignment[Math.abs(literal) - 1];
      // A free variable is taken as false, which is right if it cancels itself out.
      odd = odd !== (literal > 0 ? value === TRUE : value === FALSE || value === FREE);
      open ||= value === FREE;
    }
    open &&= parityOf(literals).variables.some((variable) => assignment[variable - 1] === FREE);
    if (open || !odd) violated.push(xor);
  }
  return violated;
}

export interface XorEncoding {
  /** The formula's own clauses and then those of its XORs. Auxiliary variables are numbered after the formula's own. */
  readonly formula: Formula;
  /**
   * The clauses, from 0, that only define auxiliary variables. While these hold, an XOR that fails violates exactly one
   * other clause.
   */
  readonly definitions: Int32Array;
  /** The auxiliary variables whose values follow from those of the shown variables, in rising order. */
  readonly determined: Int32Array;
}

/** Adds a clause against each assignment of the wrong parity. */
function addPiece({ variables, odd }: Parity, offsets: IntList, literals: IntList): void {
  for (let values = 0; values < 1 << variables.length; values++) {
    const isTrue = (place: number): boolean => ((values >> place) & 1) === 1;
    if (variables.reduce((sum, _, place) => sum !== isTrue(place), false) === odd) continue;
    variables.forEach((variable, place) => literals.push(isTrue(place) ? -variable : variable));
    offsets.push(literals.length);
  }
}

/** Writes a formula's XORs as clauses. Each chain begins with the variables of `shown`. A formula without XORs is not copied. */
export function* encodeXors(given: Formula, shown: readonly number[] = []): Pausing<XorEncoding> {
  const { xors, ...rest } = given;
  const [offsets, literals, definitions, determined] = Array.from({ length: 4 }, () => new IntList());
  if (!xors) return { formula: given, definitions: definitions.view(), determined: determined.view() };
  offsets.append(given.offsets, 0, given.offsets.length);
  literals.append(given.literals, 0, given.literals.length);
  const isShown = new Uint8Array(given.variables + 1);
  for (const variable of shown) isShown[variable] = 1;
  let [variables, pausedAt] = [given.variables, literals.length];
  for (let xor = 0; xor < xors.clauses; xor++) {
    const { variables: own, odd } = parityOf(clauseOf(xors, xor));
    own.sort((a, b) => isShown[b] - isShown[a]);
    let piece: number[] = [];
    for (const [place, variable] of own.entries()) {
      piece.push(variable);
      if (piece.length === PIECE_VARIABLES - 1 && own.length - place > 2) {
        const firstClause = offsets.length - 1;
        addPiece({ variables: [...piece, ++variables], odd: false }, offsets, literals);
        for (let clause = firstClause; clause < offsets.length - 1; clause++) definitions.push(clause);
        if (isShown[variable]) determined.push(variables);
        piece = [variables];
      }
      if (literals.length - pausedAt < RANGE_SIZE) continue;
      checkLimit("literals", (pausedAt = literals.length));
      yield;
    }
    addPiece({ variables: piece, odd }, offsets, literals);
  }
  checkLimit("variables", variables);
  const clauses = offsets.length - 1;
  const formula = { ...rest, variables, clauses, offsets: offsets.view(), literals: literals.view() };
  return { formula, definitions: definitions.view(), determined: determined.view() };
}
