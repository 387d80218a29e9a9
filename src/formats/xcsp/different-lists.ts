// <allDifferent> over several lists: no two lists have the same tuple of values, unless that tuple is excepted.
import { range, sum } from "../../base/arrays.js";
import { forEach, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ANY } from "../../problem/csp/csp.js";
import type { Constraint } from "../../problem/csp/csp.js";
import { Domain } from "./domain.js";
import { ByDomains, checkSameType, contradiction, reservePairs } from "./template.js";
import type { Context } from "./template.js";
import { cellsIn, placesIn, reserveTuples } from "./tuples.js";
import { errorAt } from "./xml.js";
import type { XmlElement } from "./xml.js";

/** A relation on two lists, with the first list's variables before the second's. */
interface Relation {
  readonly allowed: boolean;
  readonly tuples: number[][];
}

/** The domains of two lists side by side, and the values that the lists share at each position. */
interface Pair {
  readonly domains: readonly Domain[];
  readonly shared: readonly Domain[];
}

/** Forbids each tuple that both lists can take, except those given as places in the first list's domains. */
function* equalTuples({ domains, shared }: Pair, excepted: number[][], count: number): Pausing<Relation> {
  const tuples: number[][] = [];
  const plain = new Set(excepted.map(String));
  const starred = excepted.filter((places) => places.includes(ANY));
  const add = (index: number): void => {
    let rest = index;
    const values = shared.map((domain) => {
      const value = domain.valueAt(rest % domain.size);
      rest = Math.floor(rest / domain.size);
      return value;
    });
    const tuple = domains.map((domain, at) => domain.placeOf(values[at % values.length]) ?? ANY);
    const matches = (places: number[]): boolean =>
      places.every((place, at) => place === ANY || place === tuple[at]);
    if (!plain.has(String(tuple.slice(0, shared.length))) && !starred.some(matches)) tuples.push(tuple);
  };
  yield* forEach(count, add, Math.ceil(RANGE_SIZE / domains.length / (1 + starred.length)));
  return { allowed: false, tuples };
}

/** Allows any two different values at one position, with stars at the others, and any excepted first list. */
function* differences({ domains, shared: { length } }: Pair, excepted: number[][]): Pausing<Relation> {
  const tuples = excepted.map((places) => places.concat(places.map(() => ANY)));
  for (let position = 0; position < length; position++) {
    const [first, second] = [domains[position], domains[length + position]];
    const add = (index: number): void => {
      const [own, other] = [Math.floor(index / second.size), index % second.size];
      if (first.valueAt(own) !== second.valueAt(other))
        tuples.push(domains.map((_, at) => (at === position ? own : at === length + position ? other : ANY)));
    };
    yield* forEach(first.size * second.size, add, Math.ceil(RANGE_SIZE / domains.length));
  }
  return { allowed: true, tuples };
}

/** The shorter of the two ways to say that two lists differ. */
function* relationOf(domains: readonly Domain[], excepted: number[][], line: number): Pausing<Relation> {
  const length = domains.length / 2;
  const shared = range(length).map((at) => domains[at].meet(domains[length + at]));
  const equal = shared.reduce((count, { size }) => size && count && count * size, 1);
  const differing = sum(shared.map(({ size }, at) => domains[at].size * domains[length + at].size - size));
  reserveTuples(Math.min(equal, differing + excepted.length), domains.length, line);
  const pair = { domains, shared };
  return yield* equal <= differing + excepted.length
    ? equalTuples(pair, excepted, equal)
    : differences(pair, excepted);
}

export function* differentLists(
  lists: readonly number[][],
  except: XmlElement | undefined,
  at: XmlElement,
  { variables, maker }: Context,
): Pausing<Constraint[]> {
  const { length } = lists[0];
  if (length === 0 || lists.some((list) => list.length !== length))
    throw errorAt(at, "the lists of an <allDifferent> must be equally long, and not empty");
  let possible = 1;
  yield* forEach(length, (position) => {
    const column = lists.map((list) => variables.domains[list[position]]);
    checkSameType(column, at);
    possible *= Domain.union(column).size;
  });
  // Too few tuples for all lists are a contradiction at once. A search would take exponential time to find that.
  if (!except && possible < lists.length) return [contradiction(variables, lists[0][0])];
  reservePairs(lists.length, 2 * length);
  const exceptions = except ? Array.from(cellsIn(except, length), (cells) => ({ cells, except })) : [];
  const relations = new ByDomains<Relation>();
  const constraints = [];
  for (let second = 1; second < lists.length; second++) {
    for (let first = 0; first < second; first++, yield) {
      const scope = lists[first].concat(lists[second]);
      const domains = scope.map((variable) => variables.domains[variable]);
      const { allowed, tuples } = yield* relations.get(domains, () => {
        const excepted = exceptions.map((own) => placesIn(own.cells, domains, own.except, variables));
        return relationOf(
          domains,
          excepted.filter((places) => places !== undefined),
          at.line,
        );
      });
      constraints.push(yield* maker.make(scope, allowed, tuples));
    }
  }
  return constraints;
}
