import { range } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { ANY } from "./csp.js";
import type { Constraint, Table } from "./csp.js";
import { checkTokenLimits } from "./token-limits.js";
import { fullToken, valuesIn } from "./tokens.js";

/** Whether wildcards forbid all of some combinations is itself a hard problem. Past this many steps, some count as left. */
const MOST_COVER_STEPS = 20_000;

/** Whether every combination of `values` matches a forbidden tuple. */
function areAllForbidden(tuples: Int32Array, values: readonly (readonly number[])[]): boolean {
  let steps = 0;
  const covers = (starts: number[], position: number): boolean => {
    if (starts.length === 0 || ++steps > MOST_COVER_STEPS) return false;
    if (position === values.length) return true;
    const wild = starts.filter((at) => tuples[at + position] === ANY);
    const exact = values[position].map((value) => starts.filter((at) => tuples[at + position] === value));
    // A value that no tuple names is the hardest to cover.
    if (exact.some((own) => own.length === 0)) return covers(wild, position + 1);
    return exact.every((own) => covers([...wild, ...own], position + 1));
  };
  return covers(
    range(tuples.length / values.length).map((tuple) => tuple * values.length),
    0,
  );
}

/** As `forcedToken`, with no checks. */
export function forcedBy(
  { sizes, allowed, tuples }: Table,
  position: number,
  tokens: ArrayLike<number>,
): number {
  let combinations = 1;
  for (let other = 0; other < sizes.length; other++)
    if (other !== position) combinations *= valuesIn(tokens[other]).length;
  if (combinations === 0) return 0;
  if (!allowed && tuples.includes(ANY)) {
    const values = sizes.map((_, other) => (other === position ? [] : valuesIn(tokens[other])));
    const isLeft = (value: number): boolean => !areAllForbidden(tuples, values.with(position, [value]));
    return range(sizes[position]).reduce((token, value) => token | (+isLeft(value) << value), 0);
  }
  const counts = new Array<number>(sizes[position]).fill(0);
  for (let at = 0; at < tuples.length; at += sizes.length) {
    let inside = true;
    for (let other = 0; inside && other < sizes.length; other++) {
      inside =
        other === position || tuples[at + other] === ANY || ((tokens[other] >> tuples[at + other]) & 1) === 1;
    }
    if (inside && tuples[at + position] === ANY) return fullToken(sizes[position]);
    if (inside) counts[tuples[at + position]]++;
  }
  return counts.reduce(
    (token, count, value) => ((allowed ? count > 0 : count < combinations) ? token | (1 << value) : token),
    0,
  );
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
