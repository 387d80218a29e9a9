// Token passing, after Tu, Mao and Zhao, "Is SP BP?". A token is a set of a variable's values, held as a mask in
// which bit i stands for value i.
import { CavityError } from "../../base/errors.js";
import { ANY, forEachTuple, range } from "./csp.js";
import type { Constraint, Csp, Table } from "./csp.js";

/** The largest domain, and the largest sum of the domains of one constraint, that each algorithm takes. */
export const TOKEN_LIMITS = {
  dtp: { domain: 30, scope: Infinity },
  ptp: { domain: 10, scope: 20 },
  sdbp: { domain: 6, scope: 14 },
  "forney-bp": { domain: 6, scope: 14 },
} as const;

export type Limited = keyof typeof TOKEN_LIMITS;

export const fullToken = (size: number): number => 2 ** size - 1;
export const isSingleton = (token: number): boolean => (token & (token - 1)) === 0;
export const valuesIn = (token: number): number[] =>
  range(32 - Math.clz32(token)).filter((value) => (token >> value) & 1);
const sumOf = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size, 0);

/** The largest domain and the largest sum of a constraint's domains. */
export function extentOf({ domains, constraints }: Csp): { domain: number; scope: number } {
  return {
    domain: domains.reduce((most, size) => Math.max(most, size), 0),
    scope: constraints.reduce((most, { table }) => Math.max(most, sumOf(table.sizes)), 0),
  };
}

export function checkTokenLimits(csp: Csp, algorithm: Limited): void {
  const [found, limit] = [extentOf(csp), TOKEN_LIMITS[algorithm]];
  if (found.domain > limit.domain)
    throw new CavityError(
      "limit",
      `a domain of ${found.domain} values is past ${algorithm}'s limit of ${limit.domain}`,
    );
  if (found.scope > limit.scope)
    throw new CavityError(
      "limit",
      `a constraint whose domains add up to ${found.scope} values is past ${algorithm}'s limit of ${limit.scope}`,
    );
}

export function forcedBy(
  { sizes, allowed, tuples }: Table,
  position: number,
  tokens: ArrayLike<number>,
): number {
  let combinations = 1;
  for (let other = 0; other < sizes.length; other++)
    if (other !== position) combinations *= valuesIn(tokens[other]).length;
  if (combinations === 0) return 0;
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

/** A table's forced tokens at one position. An index is the other positions' tokens side by side, the first lowest. */
export interface ForcedTable {
  readonly results: Uint16Array;
  /** Where each position's token lies in an index. */
  readonly shifts: readonly number[];
}

const tabulated = new WeakMap<Table, ForcedTable[]>();

export function forcedTables(table: Table): ForcedTable[] {
  const { sizes } = table;
  const tabulate = (position: number): ForcedTable => {
    const widths = sizes.map((size, other) => (other === position ? 0 : size));
    const shifts = widths.map((_, other) => sumOf(widths.slice(0, other)));
    const results = new Uint16Array(2 ** sumOf(widths));
    for (let index = 0; index < results.length; index++) {
      const tokens = widths.map((width, other) => (index >> shifts[other]) & fullToken(width));
      // What a union forces is the union of what its parts force.
      const split = tokens.findIndex((token) => !isSingleton(token));
      const lowest = (tokens[split] & -tokens[split]) << shifts[split];
      results[index] =
        split < 0
          ? forcedBy(table, position, tokens)
          : results[index ^ lowest] | results[index ^ (tokens[split] << shifts[split]) ^ lowest];
    }
    return { results, shifts };
  };
  const tables = tabulated.get(table) ?? sizes.map((_, position) => tabulate(position));
  tabulated.set(table, tables);
  return tables;
}

/** Edges are numbered constraint by constraint, in the order of each scope. */
export interface Wiring {
  readonly firstEdges: readonly number[];
  /** Shape [edges]. */
  readonly variableOf: readonly number[];
  readonly constraintOf: readonly number[];
  /** Shape [variables]. */
  readonly edgesOf: readonly (readonly number[])[];
}

export function wiringOf({ domains, constraints }: Csp): Wiring {
  const wiring = {
    firstEdges: [] as number[],
    variableOf: [] as number[],
    constraintOf: [] as number[],
    edgesOf: domains.map((): number[] => []),
  };
  constraints.forEach(({ scope }, constraint) => {
    wiring.firstEdges.push(wiring.variableOf.length);
    for (const variable of scope) {
      wiring.edgesOf[variable].push(wiring.variableOf.push(variable) - 1);
      wiring.constraintOf.push(constraint);
    }
  });
  return wiring;
}

/** Whether a constraint is locally compatible (Definitions 4 and 5). If all are, SDBP equals weighted PTP. */
export function isLocallyCompatible(csp: Csp, constraint: number): boolean {
  const { scope, table } = csp.constraints[constraint];
  checkTokenLimits({ domains: table.sizes, constraints: [{ scope, table }] }, "ptp");
  checkTokenLimits(csp, "dtp");
  // A(u): the values that each of u's other constraints allows at all.
  const reachable = scope.map((variable) =>
    csp.constraints.reduce((token, other, index) => {
      const position = other.scope.indexOf(variable);
      return index === constraint || position < 0
        ? token
        : token & forcedBy(other.table, position, other.table.sizes.map(fullToken));
    }, fullToken(csp.domains[variable])),
  );
  let compatible = true;
  scope.forEach((_, v) => {
    // Forcing is monotone, so single values suffice.
    forEachTuple(
      table.sizes.map((size, u) => (u === v ? [0] : range(size).map((value) => 1 << value))),
      (others) => {
        const tokens = others.with(v, forcedBy(table, v, others));
        if (
          tokens[v] !== 0 &&
          scope.some((_, u) => u !== v && (reachable[u] & ~forcedBy(table, u, tokens)) !== 0)
        )
          compatible = false;
      },
    );
  });
  return compatible;
}
