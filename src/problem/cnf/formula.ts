import { CavityError, quote } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { optionError } from "../../base/options.js";

/** How the file that holds a formula's directives was headed and read. */
export interface Dialect {
  /** Whether the header was one of the 2020 competition's, such as `p wcnf`, under which `w` lines are not Cachet's. */
  readonly of2020: boolean;
  /** Whether the file has `w`, `vp` or `c weights` lines, which are older than the competition's present format. */
  readonly older: boolean;
  /** The number of variables in the file. Variables that are added later weigh 1. */
  readonly variables: number;
  /** Whether a line that looks like a directive, and is not understood, is an error. */
  readonly strict: boolean;
}

/** A CNF formula as it was given, repeated literals and tautologies included. Treat the arrays as read-only. */
export interface Formula {
  /** Variables are numbered 1 … `variables`. */
  readonly variables: number;
  /** The number of clauses. */
  readonly clauses: number;
  /** Shape [clauses + 1]. Clause c is `literals[offsets[c]]` up to `literals[offsets[c + 1]]`, exclusive. */
  readonly offsets: Int32Array;
  /** DIMACS literals: v for a variable, −v for its negation. */
  readonly literals: Int32Array;
  /**
   * The cubes, which are the `a` lines of a `p inccnf` file, laid out as clauses. A model makes all literals of at
   * least one cube true.
   */
  readonly cubes?: Formula;
  /**
   * The XORs, which are the `x` lines, laid out as clauses. In a model, an odd number of the literals of each XOR are
   * true.
   */
  readonly xors?: Formula;
  /**
   * The formula's file as bytes, with every line left empty but those that may give a projection, weights or a
   * multiplier.
   */
  readonly directives?: Uint8Array;
  /** What the meaning of `directives` depends on, beside their text. Copy `dialect` whenever you copy `directives`. */
  readonly dialect?: Dialect;
}

/** Builds a formula from arrays of DIMACS literals. `variables` defaults to the largest one used. */
export function createFormula(clauses: Iterable<Iterable<number>>, variables?: number): Formula {
  if (variables !== undefined && !(Number.isInteger(variables) && variables >= 0)) {
    throw new CavityError("input", `the number of variables must be a whole number, not ${variables}`);
  }
  const offsets = new IntList();
  const literals = new IntList();
  let largest = 0;
  offsets.push(0);
  for (const clause of iterable(clauses, "the clauses")) {
    for (const literal of iterable(clause, `clause ${offsets.length}`)) {
      if (!Number.isInteger(literal) || literal === 0) {
        const found = quote(String(literal));
        throw new CavityError("input", `clause ${offsets.length}: ${found} is not a non-zero integer`);
      }
      largest = Math.max(largest, Math.abs(literal));
      literals.push(literal);
    }
    offsets.push(literals.length);
  }
  if (variables !== undefined && largest > variables) {
    throw new CavityError("input", `variable ${largest} is used, but only ${variables} are declared`);
  }
  checkLimit("variables", variables ?? largest);
  return {
    variables: variables ?? largest,
    clauses: offsets.length - 1,
    offsets: offsets.view(),
    literals: literals.view(),
  };
}

function iterable<Item>(items: Iterable<Item>, name: string): Iterable<Item> {
  if (typeof items === "object" && Symbol.iterator in Object(items)) return items;
  throw new CavityError("input", `${name} must be an array`);
}

/** Guards the public functions against callers without types, such as one that passes the DIMACS text. */
export function checkFormula(formula: Formula): void {
  const { variables, clauses, offsets, literals } = Object(formula) as Partial<Formula>;
  const whole =
    Number.isInteger(variables) &&
    offsets instanceof Int32Array &&
    literals instanceof Int32Array &&
    offsets.length - 1 === clauses &&
    offsets[clauses] === literals.length;
  if (!whole) throw new CavityError("input", "expected a formula from parseCnf, createFormula or randomKSat");
}

export function refuseCubes(formula: Formula, task: string): void {
  if (formula.cubes)
    throw new CavityError("input", `the "a" lines of a "p inccnf" file are for solve, not for ${task}`);
}

/**
 * Throws if the formula has XORs. This is for a task whose results speak of single clauses or edges, which an XOR does
 * not have.
 */
export function refuseXors(formula: Formula, task: string): void {
  if (formula.xors)
    throw new CavityError("input", `${task} is for clauses alone, and this formula has "x" lines (xor)`);
}

/** Checks an option that lists DIMACS literals, or with `positive` variables. Gives each once, in the same order. */
export function listedIn(
  option: string,
  list: Iterable<number>,
  variables: number,
  positive = false,
): number[] {
  const kind = positive ? "variable" : "literal";
  if (typeof list !== "object" || !(Symbol.iterator in Object(list)))
    throw optionError(option, `${option} must be an array of ${kind}s`);
  const distinct = [...new Set(list)];
  for (const item of distinct) {
    if (Number.isInteger(item) && (positive ? item : Math.abs(item)) >= 1 && Math.abs(item) <= variables)
      continue;
    const found = typeof item === "number" ? item : quote(String(item));
    throw optionError(
      option,
      `${option}: ${found} is not a ${kind} of a formula with ${variables} variables`,
    );
  }
  return distinct;
}

/** Each clause in order, as a new array of DIMACS literals. */
export function* clausesOf(formula: Formula): Generator<number[], void> {
  checkFormula(formula);
  for (let clause = 0; clause < formula.clauses; clause++) yield Array.from(clauseOf(formula, clause));
}

export function clauseOf(formula: Formula, clause: number): Int32Array {
  return formula.literals.subarray(formula.offsets[clause], formula.offsets[clause + 1]);
}
