// Small random factor graphs, and their true answers by enumeration in logarithms.
import { range } from "../../src/base/arrays.js";
import { Random } from "../../src/base/random.js";

const PALETTES = {
  plain: (random) => 0.1 + random.next(),
  zeros: (random) => (random.next() < 0.25 ? 0 : random.next()),
  extreme: (random) => [0, 1e-300, 1e-40, 1e300, 1, 0.3, 2, 0.7][random.below(8)],
};
export const PALETTE_NAMES = Object.keys(PALETTES);

/** With `forest`, each factor shares at most one variable with the factors before it. */
export function randomDefinition(seed, palette, forest = false) {
  const random = new Random(seed);
  const weight = () => PALETTES[palette](random);
  const domains = range(1 + random.below(7)).map(() => [2, 2, 2, 3, 3, 1, 5][random.below(7)]);
  const used = new Set<number>();
  const factors = range(random.below(10)).map(() => {
    const order = Uint32Array.from(domains.keys());
    random.shuffle(order);
    let scope = [...order.subarray(0, [0, 1, 2, 2, 2, 2, 3, 4][random.below(8)])];
    const shared = scope.find((variable) => used.has(variable));
    if (forest) scope = scope.filter((variable) => variable === shared || !used.has(variable));
    if (scope.length > 1) scope.forEach((variable) => used.add(variable));
    const sizes = scope.map((variable) => domains[variable]);
    if (scope.length === 2 && sizes[0] === sizes[1] && random.next() < 0.5) return { scope, potts: weight() };
    if (palette !== "plain" && scope.length > 1 && sizes.every((size) => size === 2) && random.next() < 0.5)
      return { scope, parity: random.below(2) };
    const table = range(sizes.reduce((product, size) => product * size, 1)).map(weight);
    return { scope, table: scope.length === 0 ? [0.5] : table };
  });
  const observed = [...domains.keys()].filter(() => random.next() < 0.15);
  return {
    domains,
    factors,
    evidence: Object.fromEntries(observed.map((v) => [v, random.below(domains[v])])),
  };
}

export function log10WeightOf({ domains, factors, evidence = {} }, values) {
  if (Object.entries(evidence).some(([variable, value]) => values[variable] !== value)) return -Infinity;
  const weightOf = ({ scope, table, potts, parity }) => {
    if (potts !== undefined) return values[scope[0]] === values[scope[1]] ? potts : 1;
    if (parity !== undefined) return Number(scope.reduce((sum, v) => sum + values[v], 0) % 2 === parity);
    return table[scope.reduce((entry, v) => entry * domains[v] + values[v], 0)];
  };
  return factors.reduce((total, factor) => total + Math.log10(weightOf(factor)), 0);
}

export function enumerate(definition) {
  const assignments = definition.domains.reduce(
    (heads, size) => heads.flatMap((head) => range(size).map((value) => [...head, value])),
    [[]],
  );
  const logs = assignments.map((values) => log10WeightOf(definition, values));
  const best = logs.reduce((a, b) => Math.max(a, b));
  if (best === -Infinity) return { impossible: true, log10Z: best, best };
  const weights = logs.map((log) => 10 ** (log - best));
  const total = weights.reduce((a, b) => a + b);
  const rows = definition.domains.map((size) => new Array(size).fill(0));
  assignments.forEach((values, index) =>
    values.forEach((value, v) => (rows[v][value] += weights[index] / total)),
  );
  return { log10Z: best + Math.log10(total), marginals: rows.flat(), best };
}

/** A square grid of binary variables with random fields and couplings. */
export function spinGrid(side, strength, seed = 1) {
  const random = new Random(seed);
  const weight = () => Math.exp(strength * (2 * random.next() - 1));
  const factors = range(side * side).flatMap((v) => [
    { scope: [v], table: [weight(), 1] },
    ...((v + 1) % side > 0 ? [{ scope: [v, v + 1], potts: weight() }] : []),
    ...(v + side < side * side ? [{ scope: [v, v + side], potts: weight() }] : []),
  ]);
  return { domains: range(side * side).map(() => 2), factors };
}

export const largestGap = (a, b) =>
  a.length === b.length
    ? Array.from(a).reduce((most: number, x: number, i) => Math.max(most, Math.abs(x - b[i])), 0)
    : NaN;
