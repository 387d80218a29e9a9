// Gaussian elimination, for counting. Take a variable that is in no clause, and add one of its XORs to all its other
// XORs. The variable is then in that one XOR alone, and has exactly one right value whatever values the other variables
// have. So the XOR can be dropped and the variable fixed, and the count stays the same.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { clauseOf, createFormula } from "../../problem/cnf/formula.js";
import type { Formula } from "../../problem/cnf/formula.js";
import type { Asked } from "../question.js";

/** A system whose matrix has more bits than this is left as it is. Eliminating all of such a matrix takes seconds. */
const MOST_BITS = 2 ** 27;
/** The rows to add to between two pauses. */
const ROWS_PER_PAUSE = 1024;

/** One XOR. Bit v stands for the variable v, and bit 0 is set if an even number of its variables must be true. */
type Row = Int32Array;

const has = (row: Row, bit: number): boolean => ((row[bit >> 5] >> (bit & 31)) & 1) === 1;

function flip(row: Row, bit: number): void {
  row[bit >> 5] ^= 1 << (bit & 31);
}

/** Adds another XOR to a row. Two XORs that are both odd add up to an even XOR. */
function addTo(row: Row, other: Row): void {
  for (let word = 0; word < row.length; word++) row[word] ^= other[word];
  flip(row, 0);
}

function rowOf(literals: Int32Array, variables: number): Row {
  const row = new Int32Array((variables >> 5) + 1);
  for (const literal of literals) {
    flip(row, Math.abs(literal));
    if (literal < 0) flip(row, 0);
  }
  return row;
}

/** A row as the literals of an XOR line, or undefined if the XOR always holds. */
function literalsOf(row: Row): number[] | undefined {
  const literals: number[] = [];
  for (let bit = 1; bit < 32 * row.length; bit++) if (has(row, bit)) literals.push(bit);
  if (!has(row, 0)) return literals;
  return literals.length > 0 ? [-literals[0], ...literals.slice(1)] : undefined;
}

/**
 * A formula with the same count under this question, and with fewer XORs where that is possible. Its models differ from
 * the given formula's.
 */
export function* withFewerXors(formula: Formula, { weights, shown, assumptions }: Asked): Pausing<Formula> {
  const { xors, variables, literals } = formula;
  if (!xors || xors.clauses * variables > MOST_BITS) return formula;
  const needed = new Uint8Array(variables + 1);
  yield* forEach(literals.length, (edge) => (needed[Math.abs(literals[edge])] = 1));
  for (const literal of assumptions) needed[Math.abs(literal)] = 1;
  const isShown = shown && new Set(shown);
  const [hidden, candidates]: [Row, number[]] = [rowOf(new Int32Array(0), variables), []];
  yield* forEach(variables, (index) => {
    if (isShown?.has(index + 1) === false) flip(hidden, index + 1);
    if (!needed[index + 1] && !weights?.weighs(index)) candidates.push(index + 1);
  });
  candidates.sort((a, b) => Number(has(hidden, b)) - Number(has(hidden, a)));

  const rows = Array.from({ length: xors.clauses }, (_, xor) => rowOf(clauseOf(xors, xor), variables));
  const fixed: number[][] = [];
  for (const variable of candidates) {
    // Under a projection, a shown variable that follows from hidden ones may still have both values.
    const decides = (row: Row): boolean =>
      has(row, variable) && (has(hidden, variable) || row.every((word, at) => (word & hidden[at]) === 0));
    const place = rows.findIndex(decides);
    if (place >= 0) {
      const [pivot] = rows.splice(place, 1);
      const addPivot = (index: number): unknown => has(rows[index], variable) && addTo(rows[index], pivot);
      yield* forEach(rows.length, addPivot, ROWS_PER_PAUSE);
      fixed.push([variable]);
    } else yield;
  }
  if (fixed.length === 0) return formula;
  const left: number[][] = [];
  for (const row of rows) {
    const xor = literalsOf(row);
    if (xor) left.push(xor);
    yield;
  }
  const fewer = createFormula([...left, ...fixed], variables);
  return fewer.literals.length <= xors.literals.length ? { ...formula, xors: fewer } : formula;
}
