// The vectors and theorems of Tu, Mao and Zhao, "Is SP BP?". SP and SP(γ) are written out here on their own.
import { describe, expect, it } from "vitest";
import { Random } from "../src/base/random.js";
import { range } from "../src/problem/csp/csp.js";
import {
  createCsp,
  createTokenPassing,
  dtp,
  forcedToken,
  gammaObedience,
  isLocallyCompatible,
  randomGraph,
} from "../src/tokens.js";
import { randomKSat } from "../src/index.js";
import { randomCsp, solutionsOf } from "./support/csps.js";
import { clausesOf } from "./support/formulas.js";

const gap = (a, b) => Math.max(...Array.from(a, (value, index) => Math.abs(value - b[index])));
const pick = (weights, tokens) => tokens.map((token) => weights[token]);
const edgesOf = (csp) => csp.constraints.flatMap(({ scope }, c) => scope.map((_, p) => [c, p]));
const product = (factors) => factors.reduce((all, factor) => all * factor, 1);
const iterated = (passing, times) => {
  for (let time = 0; time < times; time++) passing.iterate();
  return passing;
};

const coloring = (vertices, edges, q) =>
  createCsp({
    domains: Array(vertices).fill(q),
    constraints: edges.map((scope) => ({ scope, forbidden: range(q).map((i) => [i, i]) })),
  });
const complete = (n, q) =>
  coloring(
    n,
    range(n).flatMap((b) => range(b).map((a) => [a, b])),
    q,
  );
const ksat = (variables, clauses) =>
  createCsp({
    domains: Array(variables).fill(2),
    constraints: clauses.map((clause) => ({
      scope: clause.map((l) => Math.abs(l) - 1),
      forbidden: [clause.map((l) => Number(l < 0))],
    })),
  });
const tokenOf = (literal) => (literal > 0 ? 2 : 1);
const surveyStart = (clauses, eta) => (c, p, b) =>
  b === 3 ? 1 - eta(c, p) : b === tokenOf(clauses[c][p]) ? eta(c, p) : 0;

/** The largest difference between two algorithms' right messages and summaries. */
function distance(csp, one, other) {
  return Math.max(
    ...edgesOf(csp).map((edge) => gap(one.right(...edge), other.right(...edge))),
    ...csp.domains.map((_, v) => gap(one.summary(v), other.summary(v))),
  );
}

describe("test vectors", () => {
  it("A: SP(0.8)", () => {
    const clauses = [
      [1, -2, -4],
      [1, 3, -5],
      [2, 4, 5],
    ];
    const ptp = createTokenPassing(ksat(5, clauses), {
      obedience: gammaObedience(0.8),
      initial: surveyStart(clauses, (c) => [0.2, 0.5, 0.7][c]),
    });
    const etas = () =>
      clauses.flatMap((clause, c) => clause.map((literal, p) => ptp.right(c, p)[tokenOf(literal)]));
    ptp.iterate();
    expect(
      gap(etas(), [0.514062, 0.06518, 0.06518, 0.119497, 0.098894, 0.022989, 0.169279, 0.169279, 0.096314]),
    ).toBeLessThan(1e-6);
    ptp.iterate();
    expect(
      gap(etas(), [0.082734, 0.043068, 0.043068, 0.039107, 0.020784, 0.014763, 0.038809, 0.038809, 0.045126]),
    ).toBeLessThan(1e-6);
    expect(gap(ptp.summary(0).slice(1), [0.149862, 0.250692, 0.599446])).toBeLessThan(1e-6);
  });

  it("B: three colours on K5", () => {
    const start = (algorithm) =>
      createTokenPassing(complete(5, 3), {
        algorithm,
        initial: (_c, _p, b) => ({ 6: 0.1, 5: 0.2, 3: 0.3, 7: 0.4 })[b] ?? 0,
      });
    const first = (algorithm, times) => pick(iterated(start(algorithm), times).right(0, 0), [6, 5, 3, 7]);
    for (const algorithm of ["ptp", "sdbp"]) {
      expect(gap(first(algorithm, 1), [0.242739, 0.112033, 0.068465, 0.576763])).toBeLessThan(1e-6);
      expect(gap(first(algorithm, 2), [0.031044, 0.073852, 0.124444, 0.77066])).toBeLessThan(1e-6);
    }
    expect(gap(first("forney-bp", 2), [0.160121, 0.155036, 0.179706, 0.505137])).toBeLessThan(1e-6);
    expect(
      gap(
        iterated(start("ptp"), 1).summary(0).slice(1),
        [0.042583, 0.111967, 0.06495, 0.194394, 0.118613, 0.352793, 0.114701],
      ),
    ).toBeLessThan(1e-6);
  });

  it("C: four colours on K6", () => {
    const ptp = createTokenPassing(complete(6, 4), {
      initial: (_c, _p, b) => ({ 14: 0.1, 13: 0.15, 11: 0.2, 7: 0.25, 15: 0.3 })[b] ?? 0,
    });
    expect(
      gap(pick(iterated(ptp, 1).right(0, 0), [14, 13, 11, 7]), [0.10998, 0.070265, 0.050407, 0.038493]),
    ).toBeLessThan(1e-6);
  });

  it("D: two copies of x = y are incompatible, and SDBP parts from PTP", () => {
    const csp = createCsp({
      domains: [2, 2],
      constraints: Array(2).fill({
        scope: [0, 1],
        allowed: [
          [0, 0],
          [1, 1],
        ],
      }),
    });
    const after = (algorithm, times) =>
      iterated(createTokenPassing(csp, { algorithm, initial: (_c, _p, b) => [0, 0.2, 0.3, 0.5][b] }), times)
        .right(0, 0)
        .slice(1);
    expect(isLocallyCompatible(csp, 0)).toBe(false);
    expect(gap(after("ptp", 2), [0.2, 0.3, 0.5])).toBeLessThan(1e-12);
    expect(gap(after("sdbp", 1), [0.35, 0.4, 0.25])).toBeLessThan(1e-12);
    expect(gap(after("sdbp", 2), [0.4, 0.433333, 0.166667])).toBeLessThan(1e-6);
  });
});

describe.each([1, 2, 3])("theorems, seed %i", (seed) => {
  const random = new Random(seed);
  const { ends } = randomGraph({ vertices: 7, degree: 5, seed });
  const edges = range(ends.length / 2).map((edge) => [ends[2 * edge] - 1, ends[2 * edge + 1] - 1]);
  const drawSurveys = (q) => edges.map(() => range(2).map(() => range(q).map(() => random.next() / q)));
  const colorStart = (q, eta) => (c, p, b) =>
    b === 2 ** q - 1 ? 1 - eta[c][p].reduce((x, y) => x + y) : (eta[c][p][Math.log2(2 ** q - 1 - b)] ?? 0);

  it.each([3, 4])("1: PTP is SP for %i-colouring", (q) => {
    let eta = drawSurveys(q);
    const ptp = createTokenPassing(coloring(7, edges, q), { initial: colorStart(q, eta) });
    const survey = (vertex, without) => {
      const heard = edges.flatMap((edge, c) =>
        c !== without && edge.includes(vertex) ? [eta[c][edge.indexOf(vertex)]] : [],
      );
      const sets = range(2 ** q)
        .slice(1)
        .map((mask) => range(q).filter((i) => (mask >> i) & 1));
      const sum = (some) =>
        some.reduce(
          (total, set) =>
            total +
            (-1) ** (set.length - 1) * product(heard.map((w) => 1 - set.reduce((s, i) => s + w[i], 0))),
          0,
        );
      return range(q).map((i) => sum(sets.filter((set) => set.includes(i))) / sum(sets));
    };
    for (let time = 0; time < 4; time++) {
      eta = edges.map((edge, c) => [survey(edge[1], c), survey(edge[0], c)]);
      ptp.iterate();
      const singles = range(q).map((i) => 1 << i);
      eta.forEach((both, c) => {
        expect(
          gap(
            pick(
              ptp.right(c, 0),
              singles.map((token) => 2 ** q - 1 - token),
            ),
            both[0],
          ),
        ).toBeLessThan(1e-12);
        expect(gap(pick(ptp.left(c, 0), singles), both[1])).toBeLessThan(1e-12);
      });
      expect(gap(pick(ptp.summary(0), singles), survey(0, -1))).toBeLessThan(1e-12);
    }
  });

  const clauses = clausesOf(randomKSat({ variables: 7, alpha: 3, seed }));
  const formula = ksat(7, clauses);
  const gamma = 0.3 + 0.7 * random.next();
  const firstEta = clauses.map((clause) => clause.map(() => random.next()));
  const satOptions = {
    obedience: gammaObedience(gamma),
    initial: surveyStart(clauses, (c, p) => firstEta[c][p]),
  };

  it("2: weighted PTP is SP(γ)", () => {
    let eta = firstEta;
    const ptp = createTokenPassing(formula, satOptions);
    const quiet = (literal, without) =>
      product(
        clauses.flatMap((clause, c) =>
          c !== without && clause.includes(literal) ? [1 - eta[c][clause.indexOf(literal)]] : [],
        ),
      );
    const weights = (S, U) =>
      [(1 - gamma * U) * S, (1 - gamma * S) * U, gamma * S * U].map(
        (weight) => weight / (S + U - gamma * S * U),
      );
    for (let time = 0; time < 4; time++) {
      eta = clauses.map((clause, c) =>
        clause.map((literal) =>
          product(
            clause
              .filter((other) => other !== literal)
              .map((other) => weights(quiet(other, c), quiet(-other, c))[0]),
          ),
        ),
      );
      ptp.iterate();
      expect(
        gap(
          eta.flat(),
          clauses.flatMap((clause, c) => clause.map((literal, p) => ptp.right(c, p)[tokenOf(literal)])),
        ),
      ).toBeLessThan(1e-12);
      expect(gap(ptp.summary(0).slice(1), weights(quiet(1, -1), quiet(-1, -1)))).toBeLessThan(1e-12);
    }
  });

  it("3: on k-SAT, BP from a decoupled start stays decoupled and is weighted PTP; from another it is not", () => {
    const [ptp, bp] = ["ptp", "forney-bp"].map((algorithm) =>
      createTokenPassing(formula, { ...satOptions, algorithm }),
    );
    const skewed = createTokenPassing(formula, {
      ...satOptions,
      algorithm: "forney-bp",
      initial: (c, p, b, a) => satOptions.initial(c, p, b) * (a === b ? 1 : a / 4),
    });
    for (let time = 0; time < 4; time++) {
      for (const passing of [ptp, bp, skewed]) passing.iterate();
      expect(distance(formula, ptp, bp)).toBeLessThan(1e-12);
      expect(gap(ptp.left(0, 0), bp.left(0, 0))).toBeLessThan(1e-12);
      if (time === 0) expect(distance(formula, ptp, skewed)).toBeGreaterThan(1e-4);
      const shown = clauses.every((clause, c) =>
        clause.every((literal, p) => bp.right(c, p)[tokenOf(-literal)] === 0),
      );
      expect([shown, bp.isStateDecoupled()]).toEqual([true, true]);
    }
  });

  it("4: on 3-colouring SDBP is PTP, while plain BP loses its decoupling at once", () => {
    const csp = coloring(7, edges, 3);
    const initial = colorStart(3, drawSurveys(3));
    const [ptp, sdbp, bp] = ["ptp", "sdbp", "forney-bp"].map((algorithm) =>
      createTokenPassing(csp, { algorithm, initial }),
    );
    expect(bp.isStateDecoupled()).toBe(true);
    for (let time = 0; time < 3; time++) {
      for (const passing of [ptp, sdbp, bp]) passing.iterate();
      expect(distance(csp, ptp, sdbp)).toBeLessThan(1e-12);
      expect([sdbp.isStateDecoupled(), bp.isStateDecoupled()]).toEqual([true, false]);
      expect(gap(ptp.summary(0), bp.summary(0))).toBeGreaterThan(1e-6);
      expect(gap(ptp.right(0, 0), bp.right(0, 0)) < 1e-12).toBe(time === 0);
    }
  });

  const obedience = (a, b, variable) => 0.2 + ((7 * a + 3 * b + variable + seed) % 5);

  it("5: with every constraint locally compatible, SDBP is weighted PTP for any obedience", () => {
    const constraints = range(7).map((c) => ({
      scope: [c % 5, (c + 1) % 5, (c + 3) % 5],
      forbidden: [range(3).map(() => random.below(3))],
    }));
    const csp = createCsp({ domains: Array(5).fill(3), constraints });
    expect(range(7).every((c) => isLocallyCompatible(csp, c))).toBe(true);
    const [ptp, sdbp] = ["ptp", "sdbp"].map((algorithm) =>
      createTokenPassing(csp, { algorithm, obedience, seed }),
    );
    for (let time = 0; time < 3; time++)
      expect(distance(csp, iterated(ptp, 1), iterated(sdbp, 1))).toBeLessThan(1e-12);
  });

  it("5, negative: the paper's Figure 5, and 2-colouring", () => {
    const constraints = [
      {
        scope: [0, 1],
        allowed: [
          [0, 0],
          [0, 1],
          [1, 2],
          [2, 2],
        ],
      },
      {
        scope: [1, 2],
        allowed: [
          [0, 0],
          [1, 1],
          [2, 1],
        ],
      },
      { scope: [2, 0], forbidden: [] },
    ];
    const csp = createCsp({ domains: [3, 3, 3], constraints });
    const [ptp, sdbp] = ["ptp", "sdbp"].map((algorithm) =>
      iterated(createTokenPassing(csp, { algorithm, obedience, seed }), 2),
    );
    expect([
      isLocallyCompatible(csp, 0),
      isLocallyCompatible(complete(3, 2), 0),
      isLocallyCompatible(complete(3, 3), 0),
    ]).toEqual([false, false, true]);
    expect(distance(csp, ptp, sdbp)).toBeGreaterThan(1e-4);
  });
});

it("forced tokens match their definition, DTP loses no solution, and PTP on point masses is DTP", () => {
  let pruned = 0;
  for (let seed = 0; seed < 150; seed++) {
    const definition = randomCsp(seed);
    const csp = createCsp(definition);
    const random = new Random(seed);
    csp.constraints.forEach((constraint, c) => {
      const tokens = constraint.table.sizes.map((size) => random.below(2 ** size));
      const inside = (values) => constraint.scope.every((v, p) => p === 0 || (tokens[p] >> values[v]) & 1);
      const expected = solutionsOf({ ...definition, constraints: [definition.constraints[c]] })
        .filter(inside)
        .reduce((token, values) => token | (1 << values[constraint.scope[0]]), 0);
      expect(forcedToken(constraint, 0, tokens)).toBe(expected);
    });
    const { tokens, messages, iterations, contradiction } = dtp(csp);
    expect(
      solutionsOf(definition).every((values) => values.every((value, v) => (tokens[v] >> value) & 1)),
    ).toBe(true);
    const ptp = createTokenPassing(csp, {
      initial: (c, p, b) => Number(b === 2 ** csp.constraints[c].table.sizes[p] - 1),
    });
    expect(range(iterations).some(() => ptp.iterate().contradiction !== undefined)).toBe(contradiction);
    if (!contradiction)
      expect(edgesOf(csp).map(([c, p]) => ptp.right(c, p).indexOf(1))).toEqual(messages.flat());
    pruned += Number(tokens.some((token, v) => token < 2 ** csp.domains[v] - 1));
  }
  expect(pruned).toBeGreaterThan(30);
});

it("on a tree, BP on the Forney graph with single values gives the exact marginals", () => {
  const definition = {
    domains: [3, 2, 3, 3],
    constraints: [
      {
        scope: [0, 1, 2],
        forbidden: [
          [0, -1, 1],
          [2, 1, 2],
        ],
      },
      {
        scope: [2, 3],
        allowed: [
          [0, 0],
          [1, -1],
          [2, 2],
        ],
      },
    ],
  };
  const solutions = solutionsOf(definition);
  const bp = iterated(
    createTokenPassing(createCsp(definition), { algorithm: "forney-bp", obedience: gammaObedience(0) }),
    3,
  );
  const expected = range(3).map(
    (value) => solutions.filter((values) => values[0] === value).length / solutions.length,
  );
  expect(gap(pick(bp.summary(0), [1, 2, 4]), expected)).toBeLessThan(1e-12);
});

it.each([
  ["ptp", [11, 2], /domain of 11 values is past ptp's limit of 10/],
  ["ptp", [8, 8, 8], /add up to 24 values/],
  ["sdbp", [7, 2], /sdbp's limit of 6/],
])("%s refuses the domains %j", (algorithm, domains, message) => {
  expect(() =>
    createTokenPassing(
      createCsp({ domains, constraints: [{ scope: range(domains.length), forbidden: [] }] }),
      { algorithm },
    ),
  ).toThrow(message);
});
