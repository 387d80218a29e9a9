// The values of a variable that no table names are all alike, so one of them can stand for the rest.
import { sum } from "../../base/arrays.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { ANY } from "./csp.js";
import type { Constraint, Csp } from "./csp.js";

/** Only a domain of `from` values or more is narrowed, and only if at most `mostNamed` of its values are named. */
const WIDE = { from: 256, mostNamed: 500_000 };

export interface Narrowed {
  readonly csp: Csp;
  /** Turns a value of the narrowed problem into a value of the given problem. */
  readonly widen: (value: number, variable: number) => number;
}

function* narrowConstraint(
  { scope, table }: Constraint,
  numbers: Map<number, Map<number, number>>,
): Pausing<Constraint> {
  const own = scope.map((variable) => numbers.get(variable));
  if (!own.some(Boolean)) return { scope, table };
  const tuples = table.tuples.slice();
  yield* forEach(tuples.length, (at) => (tuples[at] = own[at % own.length]?.get(tuples[at]) ?? tuples[at]));
  return {
    scope,
    table: { ...table, tuples, sizes: table.sizes.map((size, position) => own[position]?.size ?? size) },
  };
}

export function* narrow({ domains, constraints }: Csp): Pausing<Narrowed> {
  // For each variable that is narrowed, the new number of each value that is kept.
  const numbers = new Map<number, Map<number, number>>();
  yield* forEach(
    domains.length,
    (variable) => domains[variable] >= WIDE.from && numbers.set(variable, new Map()),
  );
  for (const {
    scope,
    table: { tuples },
  } of constraints) {
    if (!scope.some((variable) => numbers.has(variable))) continue;
    yield* forEach(tuples.length, (at) => {
      const variable = scope[at % scope.length];
      const own = numbers.get(variable);
      if (!own || tuples[at] === ANY || own.has(tuples[at])) return;
      own.set(tuples[at], own.size);
      if (own.size > Math.min(WIDE.mostNamed, domains[variable] / 2)) numbers.delete(variable);
    });
  }
  const kept = new Map<number, Int32Array>();
  for (const [variable, own] of numbers) {
    let unnamed = 0;
    while (own.has(unnamed)) unnamed++;
    yield void kept.set(variable, Int32Array.from(own.set(unnamed, own.size).keys()));
  }
  const sizes = domains.map((size, variable) => numbers.get(variable)?.size ?? size);
  checkLimit("values", sum(sizes));
  const narrowed = [];
  for (const constraint of numbers.size > 0 ? constraints : [])
    narrowed.push(yield* narrowConstraint(constraint, numbers));
  return {
    csp: { domains: sizes, constraints: numbers.size > 0 ? narrowed : constraints },
    widen: (value, variable) => kept.get(variable)?.[value] ?? value,
  };
}
