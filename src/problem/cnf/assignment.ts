import { atOnce } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { Random } from "../../base/random.js";
import { clauseOf } from "./formula.js";
import type { Formula } from "./formula.js";

/** Shape [variables], from variable 0. Each entry is FREE, TRUE or FALSE. */
export type Assignment = Uint8Array;

export const FREE = 0;
export const TRUE = 1;
export const FALSE = 2;

/** The first clause in `start … end` that holds no true literal, or −1. */
export function firstViolated(
  formula: Formula,
  assignment: Assignment,
  start = 0,
  end = formula.clauses,
): number {
  const { offsets, literals } = formula;
  for (let clause = start; clause < end; clause++) {
    let satisfied = 0;
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
      // Signs are unpredictable, so the test has no branch: TRUE is bit 0 and FALSE is bit 1.
      const literal = literals[edge];
      const sign = literal >> 31;
      satisfied |= assignment[(literal ^ sign) - sign - 1] >> -sign;
    }
    if ((satisfied & 1) === 0) return clause;
  }
  return -1;
}

export function isComplete(assignment: Assignment): boolean {
  for (let variable = 0; variable < assignment.length; variable++)
    if (assignment[variable] === FREE || assignment[variable] > FALSE) return false;
  return true;
}

/** Whether all of these DIMACS literals are true. */
export function holdAll(literals: Int32Array | readonly number[], assignment: Assignment): boolean {
  return literals.every((literal) => assignment[Math.abs(literal) - 1] === (literal > 0 ? TRUE : FALSE));
}

/** Whether the formula has no cubes, or one of them holds. */
export function fitsCube({ cubes }: Formula, assignment: Assignment): boolean {
  for (let cube = 0; cubes && cube < cubes.clauses; cube++)
    if (holdAll(clauseOf(cubes, cube), assignment)) return true;
  return !cubes;
}

/** The heap that `literalsOf` needs for each variable: the parts of the list, and then the whole. */
export const MODEL_BYTES = 20;

/**
 * A model of up to this many variables is listed without a pause, so that a time limit cannot lose a model that has
 * been found.
 */
const LISTED_AT_ONCE = 1 << 22;

/** The DIMACS literals of the variables that have a value, in order. */
export function literalsOf(assignment: Assignment): number[] {
  return atOnce(listLiterals(assignment));
}

/** `literalsOf`, with pauses. */
export function* listLiterals(assignment: Assignment): Pausing<number[]> {
  const parts: number[][] = [];
  for (let start = 0; start < assignment.length; start += LISTED_AT_ONCE) {
    if (start > 0) yield;
    parts.push(literalsIn(assignment, start, Math.min(assignment.length, start + LISTED_AT_ONCE)));
  }
  return parts.length === 1 ? parts[0] : ([] as number[]).concat(...parts);
}

function literalsIn(assignment: Assignment, start: number, end: number): number[] {
  const literals = new Array<number>(end - start);
  let count = 0;
  for (let variable = start; variable < end; variable++) {
    if (assignment[variable] !== FREE) literals[count++] = (variable + 1) * (3 - 2 * assignment[variable]);
  }
  literals.length = count;
  return literals;
}

/** An engine's values as an assignment. Any value but true and false, as from a faulty device, is taken as free. */
export function assignmentOf(values: Uint32Array): Assignment {
  const assignment = new Uint8Array(values.length);
  for (let variable = 0; variable < values.length; variable++)
    assignment[variable] = values[variable] <= FALSE ? values[variable] : FREE;
  return assignment;
}

/** Gives each free variable the sign of its bias, or a random value where the bias is 0 or absent. */
export function completeAssignment(
  partial: Assignment,
  biases: ArrayLike<number> | undefined,
  seed: number,
): Assignment {
  const random = new Random(seed);
  const complete = partial.slice();
  for (let variable = 0; variable < complete.length; variable++) {
    if (complete[variable] === FREE)
      complete[variable] = (biases?.[variable] || random.next() - 0.5) < 0 ? FALSE : TRUE;
  }
  return complete;
}
