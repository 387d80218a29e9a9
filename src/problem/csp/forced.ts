// The forced token of a table: the values that the table leaves to one variable, while each other variable stays within
// a given set of values. This is a constraint's message in token passing.
import { arrayOf } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { ANY } from "./csp.js";
import type { Constraint, Table } from "./csp.js";
import { checkTokenLimits } from "./token-limits.js";
import { fullToken, sizeOf, valuesIn } from "./tokens.js";

/**
 * Deciding whether tuples with wildcards forbid every combination is itself a hard problem. Past this many steps for
 * one value, or this many cells read for one table, the value is taken to be allowed.
 */
const MOST_COVER = { steps: 20_000, cells: 2e7 };

/** Whether every combination of `values` matches a forbidden tuple. It takes the cells that it reads from `budget`. */
function areAllForbidden(
  tuples: Int32Array,
  values: readonly (readonly number[])[],
  budget: { cells: number },
): boolean {
  // Each case has the tuples that match some choice of values before its position, as places in `tuples`.
  const cases = [
    { starts: arrayOf(tuples.length / values.length, (tuple) => tuple * values.length), position: 0 },
  ];
  for (let steps = 1, next = cases.pop(); next; steps++, next = cases.pop()) {
    const { starts, position } = next;
    if (starts.length === 0 || steps > MOST_COVER.steps || budget.cells < 0) return false;
    if (position === values.length) continue;
    budget.cells -= starts.length * (1 + values[position].length);
    const wild = starts.filter((at) => tuples[at + position] === ANY);
    const exact = values[position].map((value) => starts.filter((at) => tuples[at + position] === value));
    // A value that no tuple names is the hardest to cover.
    for (const own of exact.some(({ length }) => length === 0) ? [[]] : exact.reverse())
      cases.push({ starts: wild.concat(own), position: position + 1 });
  }
  return true;
}

/** The forced tokens of a table of forbidden tuples with wildcards. */
function forcedByCover(
  { sizes, tuples }: Table,
  tokens: readonly number[],
  positions: readonly number[],
): number[] {
  const values = tokens.map(valuesIn);
  const budget = { cells: MOST_COVER.cells };
  return positions.map((position) => {
    const own = values[position];
    let token = 0;
    for (let value = 0; value < sizes[position]; value++) {
      values[position] = [value];
      if (budget.cells < 0 || !areAllForbidden(tuples, values, budget)) token |= 1 << value;
    }
    values[position] = own;
    return token;
  });
}

/** The one position at which a tuple is outside the tokens: INSIDE if there is none, and FAR if there are several. */
const [INSIDE, FAR] = [-1, -2];

function strayPosition(tuples: Int32Array, start: number, tokens: readonly number[]): number {
  let stray = INSIDE;
  for (let position = 0; position < tokens.length; position++) {
    const value = tuples[start + position];
    if (value === ANY || (tokens[position] >> value) & 1) continue;
    if (stray !== INSIDE) return FAR;
    stray = position;
  }
  return stray;
}

/**
 * The forced tokens of any other table. Each value counts the tuples that hold it and lie within the other positions'
 * tokens.
 */
function forcedByCounts(
  { sizes, allowed, tuples }: Table,
  tokens: readonly number[],
  positions: readonly number[],
): number[] {
  let total = 0;
  // Each position has a count for ANY, and then one for each of its values.
  const firsts = sizes.map((size) => (total += size + 1) - size);
  const counts = arrayOf(total, () => 0);
  for (let start = 0; start < tuples.length; start += sizes.length) {
    const stray = strayPosition(tuples, start, tokens);
    if (stray >= 0) counts[firsts[stray] + tuples[start + stray]]++;
    for (let position = 0; stray === INSIDE && position < sizes.length; position++)
      counts[firsts[position] + tuples[start + position]]++;
  }
  // A product that is too large to be exact is also far above any count.
  const product = tokens.reduce((all, token) => all * Math.max(1, sizeOf(token)), 1);
  return positions.map((position) => {
    if (counts[firsts[position] + ANY] > 0) return fullToken(sizes[position]);
    const combinations = product / Math.max(1, sizeOf(tokens[position]));
    let token = 0;
    for (let value = 0; value < sizes[position]; value++) {
      const count = counts[firsts[position] + value];
      if (allowed ? count > 0 : count < combinations) token |= 1 << value;
    }
    return token;
  });
}

/** The forced tokens at some positions of a table, with the table read once for all of them. */
export function forcedAt(table: Table, tokens: readonly number[], positions: readonly number[]): number[] {
  const find = !table.allowed && table.tuples.includes(ANY) ? forcedByCover : forcedByCounts;
  const [firstEmpty, lastEmpty] = [tokens.indexOf(0), tokens.lastIndexOf(0)];
  // An empty token leaves nothing to the other positions.
  return find(table, tokens, positions).map((token, index) =>
    firstEmpty < 0 || (firstEmpty === lastEmpty && firstEmpty === positions[index]) ? token : 0,
  );
}

/** As `forcedToken`, with no checks. */
export function forcedBy(table: Table, position: number, tokens: readonly number[]): number {
  return forcedAt(table, tokens, [position])[0];
}

/**
 * The forced token: the values that a constraint leaves to the variable at `position` of its scope, when each other
 * variable stays within its entry of `tokens`. The entry at `position` is ignored. The result may be empty.
 */
export function forcedToken(constraint: Constraint, position: number, tokens: readonly number[]): number {
  const { sizes } = constraint.table;
  checkTokenLimits({ domains: sizes, constraints: [] }, "dtp");
  if (
    sizes[position] === undefined ||
    tokens.length !== sizes.length ||
    tokens.some((token, other) => token >>> sizes[other] !== 0)
  ) {
    throw new CavityError(
      "input",
      "expected a position in the scope, and one token within each variable's domain",
    );
  }
  return forcedBy(constraint.table, position, tokens);
}
