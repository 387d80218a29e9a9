import { range, sum } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { atOnce, forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";

/** In a tuple, this stands for every value. */
export const ANY = -1;

/** A relation. Constraints may share one. */
export interface Table {
  /** The size of the domain at each position. */
  readonly sizes: readonly number[];
  /** Whether `tuples` lists the allowed tuples. Otherwise it lists the forbidden tuples. */
  readonly allowed: boolean;
  /**
   * Shape [tuples][positions]. Forbidden tuples are all different and hold no ANY, unless writing them out would take
   * too many cells.
   */
  readonly tuples: Int32Array;
}

export interface Constraint {
  /** The constraint's variables, from 0, with no repeats. */
  readonly scope: readonly number[];
  readonly table: Table;
}

/** A constraint problem. Variable v takes a value from 0 to `domains[v]` − 1. */
export interface Csp {
  readonly domains: readonly number[];
  readonly constraints: readonly Constraint[];
}

type Tuples = readonly (readonly number[])[];

export interface CspDefinition {
  /** The number of values of each variable. */
  readonly domains: readonly number[];
  /** Each constraint has `allowed` or `forbidden` tuples, in which −1 stands for every value. */
  readonly constraints: readonly {
    readonly scope: readonly number[];
    readonly allowed?: Tuples;
    readonly forbidden?: Tuples;
  }[];
}

/** Guards the public functions against callers without types. */
export function checkIsCsp(csp: Csp): void {
  if (
    !Array.isArray((Object(csp) as Csp).constraints) ||
    !csp.constraints.every(({ table }) => table !== undefined)
  )
    throw new CavityError("input", "expected a problem from createCsp or parseXcsp");
}

/** Calls `visit` with each way to take one value from each list. The array that it gets is reused. */
export function forEachTuple(
  lists: readonly (readonly number[])[],
  visit: (tuple: readonly number[]) => void,
): void {
  if (lists.some((list) => list.length === 0)) return;
  const places = lists.map(() => 0);
  const tuple = lists.map((list) => list[0]);
  for (let position = 0; position >= 0;) {
    visit(tuple);
    for (position = lists.length - 1; position >= 0; position--) {
      places[position] = (places[position] + 1) % lists[position].length;
      tuple[position] = lists[position][places[position]];
      if (places[position] > 0) break;
    }
  }
}

/** The wildcards of forbidden tuples stay as they are if writing them out would add more cells than this. */
const MOST_WRITTEN_OUT = 4096;

/** The number of ordinary tuples that a tuple stands for. */
const matchesOf = (tuple: readonly number[], sizes: readonly number[]): number =>
  tuple.reduce((count, value, position) => count * (value === ANY ? sizes[position] : 1), 1);

/** Writes out the wildcards of forbidden tuples and drops repeats, so that they can be counted. */
function* distinctTuples(sizes: readonly number[], cells: Int32Array): Pausing<Int32Array> {
  const distinct = new IntList();
  const seen = new Set<string>();
  const add = (plain: readonly number[]): void => {
    if (seen.size < seen.add(plain.join()).size) for (const value of plain) distinct.push(value);
  };
  const writeOut = (tuple: number): void => {
    const values = sizes.map((_, position) => cells[tuple * sizes.length + position]);
    if (!values.includes(ANY)) return add(values);
    forEachTuple(
      values.map((value, position) => (value === ANY ? range(sizes[position]) : [value])),
      add,
    );
  };
  yield* forEach(cells.length / sizes.length, writeOut, Math.ceil(RANGE_SIZE / sizes.length));
  return distinct.view();
}

/** Makes constraints, with one table for all that have the same tuples and shape. */
export class ConstraintMaker {
  private readonly tables = new WeakMap<Tuples, Map<string, Table>>();

  constructor(private readonly domains: readonly number[]) {}

  /** A variable may occur more than once in `listed`. */
  *make(listed: readonly number[], allowed: boolean, tuples: Tuples): Pausing<Constraint> {
    const positions = new Map<number, number>();
    const columns: number[] = [];
    yield* forEach(listed.length, (index) => {
      const position = positions.get(listed[index]) ?? positions.size;
      positions.set(listed[index], position);
      columns.push(position);
    });
    const scope = [...positions.keys()];
    const sizes = scope.map((variable) => this.domains[variable]);
    const known = this.tables.get(tuples) ?? new Map<string, Table>();
    const key = `${allowed} ${columns.join()} ${sizes.join()}`;
    const table = known.get(key) ?? (yield* tableOf(sizes, allowed, tuples, columns));
    this.tables.set(tuples, known.set(key, table));
    return { scope, table };
  }
}

function* tableOf(sizes: number[], allowed: boolean, tuples: Tuples, columns: number[]): Pausing<Table> {
  checkLimit("table cells", tuples.length * columns.length);
  const merged = new IntList();
  let addedByWildcards = 0;
  const merge = (number: number): void => {
    const tuple = tuples[number];
    const values = sizes.map(() => ANY);
    const fits =
      tuple.length === columns.length &&
      tuple.every((value, index) => Number.isInteger(value) && value >= ANY && value < sizes[columns[index]]);
    if (!fits)
      throw new CavityError(
        "input",
        `the tuple (${tuple.slice(0, 9).join()}) does not fit its constraint's domains`,
      );
    for (const [index, value] of tuple.entries()) {
      if (value !== ANY && values[columns[index]] !== ANY && values[columns[index]] !== value) return;
      if (value !== ANY) values[columns[index]] = value;
    }
    for (const value of values) merged.push(value);
    addedByWildcards += sizes.length * (matchesOf(values, sizes) - 1);
  };
  yield* forEach(tuples.length, merge, Math.ceil(RANGE_SIZE / columns.length));
  const staysAsItIs = allowed || addedByWildcards > MOST_WRITTEN_OUT;
  return {
    sizes,
    allowed,
    tuples: staysAsItIs ? merged.view().slice() : yield* distinctTuples(sizes, merged.view()),
  };
}

/** Builds a problem. Give constraints the same array of tuples, and they share one table. */
export function createCsp({ domains, constraints }: CspDefinition): Csp {
  if (!domains.every((size) => Number.isInteger(size) && size >= 1))
    throw new CavityError("input", "each domain must be a whole number of values, from 1");
  checkLimit("values", sum(domains));
  const maker = new ConstraintMaker(domains);
  return {
    domains: [...domains],
    constraints: constraints.map(({ scope, allowed, forbidden }, index) => {
      const tuples = allowed ?? forbidden;
      if (!tuples || (allowed && forbidden))
        throw new CavityError("input", `constraint ${index} needs either allowed or forbidden tuples`);
      if (
        scope.length === 0 ||
        !scope.every((variable) => Number.isInteger(variable) && variable >= 0 && variable < domains.length)
      ) {
        throw new CavityError(
          "input",
          `the scope of constraint ${index} must list variables from 0 to ${domains.length - 1}`,
        );
      }
      return atOnce(maker.make(scope, tuples === allowed, tuples));
    }),
  };
}

export function holds({ scope, table: { allowed, tuples } }: Constraint, values: ArrayLike<number>): boolean {
  for (let at = 0; at < tuples.length; at += scope.length) {
    if (
      scope.every(
        (variable, position) => tuples[at + position] === ANY || tuples[at + position] === values[variable],
      )
    )
      return allowed;
  }
  return !allowed;
}
