// <allDifferent> over expressions. Each expression is evaluated on its own variables, and two expressions are then
// joined on their values, which is far less work than trying every tuple of the pair.
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Constraint } from "../../problem/csp/csp.js";
import type { Domain } from "./domain.js";
import { compile, evaluateAll, placesOf } from "./expression.js";
import type { Expression } from "./expression.js";
import type { Value } from "./operators.js";
import { checkSameType, contradiction, reservePairs } from "./template.js";
import type { Term } from "./terms.js";
import { reserveTuples } from "./tuples.js";
import type { Variables } from "./variables.js";
import type { XmlElement } from "./xml.js";

interface Tabulated {
  readonly scope: readonly number[];
  /** For each value that is not excepted, the tuples that give it. Tuples that give no value are under NaN. */
  readonly tuples: Map<Value, number[][]>;
}

function* tabulate(expression: Expression, except: Domain, line: number): Pausing<Tabulated> {
  const { scope } = expression;
  const results = yield* evaluateAll(expression, line);
  reserveTuples(results.length, scope.length, line);
  const tuples = new Map<Value, number[][]>();
  const add = (tuple: number): void => {
    const value = results[tuple];
    if (Number.isSafeInteger(value) && except.placeOf(Number(value)) !== undefined) return;
    const places = placesOf(expression, tuple);
    if (!tuples.get(value)?.push(places)) tuples.set(value, [places]);
  };
  yield* forEach(results.length, add, Math.ceil(RANGE_SIZE / (1 + scope.length)));
  return { scope, tuples };
}

/** The tuples of both scopes together on which two expressions are equal. */
function* clashes(
  first: Tabulated,
  second: Tabulated,
  line: number,
): Pausing<{ scope: number[]; count: number; cells: Int32Array }> {
  const positions = new Map(first.scope.map((variable, position) => [variable, position]));
  const inFirst = second.scope.map((variable) => positions.get(variable) ?? -1);
  const scope = first.scope.concat(second.scope.filter((variable) => !positions.has(variable)));
  const perPause = Math.ceil(RANGE_SIZE / (1 + scope.length));
  const cells = new IntList();
  let [count, tried] = [0, 0];
  for (const [value, owns] of first.tuples) {
    for (const other of second.tuples.get(value) ?? []) {
      for (const own of owns) {
        if (++tried % perPause === 0) yield checkLimit("table cells", cells.length, line);
        if (inFirst.some((position, at) => position >= 0 && own[position] !== other[at])) continue;
        for (const place of own) cells.push(place);
        for (let at = 0; at < other.length; at++) if (inFirst[at] < 0) cells.push(other[at]);
        count++;
      }
    }
  }
  return { scope, count, cells: cells.view().slice() };
}

/** `exceptFor` gives the excepted values, read as values of the type of the expressions. */
export function* differentExpressions(
  terms: readonly Term[],
  exceptFor: (type: { readonly symbolic: boolean }) => Domain,
  at: XmlElement,
  variables: Variables,
): Pausing<Constraint[]> {
  reservePairs(terms.length, 2);
  const expressions = [];
  for (const term of terms) expressions.push(yield* compile(term, at, variables));
  checkSameType(expressions, at);
  const except = exceptFor(expressions[0]);
  const constraints: Constraint[] = [];
  const forbid = (scope: readonly number[], tuples: Int32Array): void => {
    const sizes = scope.map((variable) => variables.sizes[variable]);
    constraints.push(
      scope.length > 0 ? { scope, table: { sizes, allowed: false, tuples } } : contradiction(variables),
    );
  };
  const all: Tabulated[] = [];
  const values = new Set<Value>();
  for (const expression of expressions) {
    const own = yield* tabulate(expression, except, at.line);
    const valueless = own.tuples.get(NaN);
    if (valueless) forbid(own.scope, Int32Array.from(valueless.flat()));
    own.tuples.delete(NaN);
    for (const value of own.tuples.keys()) if (values.size < terms.length) values.add(value);
    all.push(own);
  }
  // Too few values for all expressions are a contradiction at once. A search would take exponential time to find that.
  if (except.size === 0 && values.size < terms.length) return [contradiction(variables)];
  for (let second = 1; second < all.length; second++) {
    for (let first = 0; first < second; first++, yield) {
      const { scope, count, cells } = yield* clashes(all[first], all[second], at.line);
      if (count > 0) forbid(scope, cells);
    }
  }
  return constraints;
}
