import { range } from "../base/arrays.js";
import { Random } from "../base/random.js";
import { BP, pmp, SP, WP } from "../engine/rule.js";
import type { OwnRule, Rule } from "../engine/rule.js";
import { clauseOf, createFormula } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { randomKSat } from "../problem/cnf/random-ksat.js";

export interface Case {
  readonly name: string;
  readonly formula: Formula;
  readonly rules: readonly (keyof typeof RULES | OwnRule)[];
  /** The number of sweeps in the check of many sweeps. */
  readonly sweeps: number;
  /** Draws a starting 1 − η from a uniform number. By default, 1 − η is that number itself. */
  readonly start?: (uniform: number) => number;
  /** Draws a clause's ε from a uniform number. By default every clause is hard. */
  readonly softness?: (uniform: number) => number;
  /** The literals' weights, as in `FactorGraph`. */
  readonly fields?: Float64Array;
  /** Whether every rule converges, so that the schedules without a reference can be checked by their result. */
  readonly converges?: boolean;
  /**
   * Whether the shaders are checked in both shapes, as in `Trial`. Only SP is checked so, since no shape depends on the
   * rule.
   */
  readonly bothShapes?: boolean;
}

export const RULES = {
  BP,
  SP,
  "ρ=0.7": pmp(0.7, 0),
  "ρ=0.6 σ=0.3": pmp(0.6, 0.3),
  EMSPG: pmp(1, 1),
  WP,
} as const satisfies Record<string, Rule>;

/** A built-in rule of each kind, for a formula of the user's. */
const SAMPLES: Record<Exclude<Rule["kind"], "own">, Case["rules"]> = {
  rho: ["SP", "BP"],
  sigma: ["ρ=0.6 σ=0.3"],
  warning: ["WP"],
};

export function givenCases(formula: Formula, fields?: Float64Array, own?: OwnRule): Case[] {
  if (own) return [{ name: "formula", formula, rules: [own], sweeps: 6 }];
  const plain: Case = { name: "formula", formula, rules: Object.values(SAMPLES).flat(), sweeps: 6 };
  return fields ? [plain, { ...plain, name: "formula with its weights", rules: ["BP"], fields }] : [plain];
}

/** The built-in formulas that put a user's rule through products from 1 down to tiny, in short and long clauses. */
const OWN_RULE_CASES = ["tree", "random 3-SAT", "sparse 3-SAT", "mixed lengths", "near-certain messages"];

/** A user's rule may converge nowhere, so no schedule is checked by its fixed point. */
export function ownRuleSuite(seed: number, own: OwnRule): Case[] {
  return builtInSuite(seed)
    .filter(({ name }) => OWN_RULE_CASES.includes(name))
    .map((builtIn) => ({ ...builtIn, rules: [own], sweeps: 6, converges: false }));
}

/**
 * The number of clauses of each length. Short clauses, longer clauses and clauses that a workgroup shares each have
 * shaders of their own.
 */
const MIXED_COUNTS = { 1: 9, 2: 101, 3: 803, 4: 301, 5: 102, 8: 31, 9: 17, 33: 7, 70: 5 };

/** A small formula that needs every kind of pass over clauses. Its last variables are in no clause. */
export function mixedLengths(random = new Random(1)): Formula {
  const variables = 601;
  const clauses = Object.entries(MIXED_COUNTS).flatMap(([k, count]) => {
    const formula = randomKSat({
      k: Number(k),
      variables,
      alpha: count / variables,
      seed: random.below(2 ** 31),
    });
    return range(formula.clauses).map((clause) => clauseOf(formula, clause));
  });
  return createFormula(clauses, variables + 10);
}

/** The built-in formulas. No size is a multiple of a workgroup, or of the four clauses that a kernel takes at a time. */
export function builtInSuite(seed: number): Case[] {
  const random = new Random(seed);
  const signed = (variable: number): number => (random.next() < 0.5 ? variable : -variable);
  const numbered = (count: number, first = 1): number[] => range(count).map((index) => first + index);

  let used = 1;
  const tree = numbered(151).map(() => {
    const clause = [1 + random.below(used), ...numbered(1 + random.below(4), used + 1)];
    used += clause.length - 1;
    return clause.map(signed);
  });
  const mixed = mixedLengths(random);
  // A hub of degree 10⁵ that is sure of its value underflows any product. A smaller hub is undecided, so that its
  // precision shows.
  const hubs = [
    ...numbered(100_001).map((index) => [index % 3 === 0 ? -1 : 1, signed(3 + (index % 50_001))]),
    ...numbered(301).map((index) => [
      index % 2 === 0 ? -2 : 2,
      signed(60_000 + 2 * index),
      signed(60_001 + 2 * index),
    ]),
  ];
  const long = [
    numbered(10_001).map(signed),
    ...numbered(9_999).map((variable) => [signed(variable), signed(variable + 10_001)]),
  ];

  return [
    { name: "tree", formula: createFormula(tree), rules: ["BP", "SP", "WP"], sweeps: 30, converges: true },
    {
      name: "random 3-SAT",
      formula: randomKSat({ variables: 1501, alpha: 4.2, seed }),
      rules: ["SP", "ρ=0.7", "EMSPG", "WP"],
      sweeps: 20,
      bothShapes: true,
    },
    {
      name: "sparse 3-SAT",
      formula: randomKSat({ variables: 1103, alpha: 2.5, seed }),
      rules: ["BP", "ρ=0.6 σ=0.3"],
      sweeps: 20,
      converges: true,
    },
    { name: "mixed lengths", formula: mixed, rules: ["BP", "SP", "ρ=0.6 σ=0.3", "WP"], sweeps: 20 },
    {
      name: "near-certain messages",
      formula: mixed,
      rules: ["BP", "SP"],
      sweeps: 20,
      start: (u) => (u < 0.3 ? 10 ** (-3 - 20 * u) : u),
    },
    {
      name: "soft clauses",
      formula: mixed,
      rules: ["BP", "SP"],
      sweeps: 20,
      softness: (u) => (u < 0.3 ? 0 : Math.exp(-10 * (1 - u))),
    },
    {
      name: "soft 3-SAT",
      formula: randomKSat({ variables: 503, alpha: 4.5, seed }),
      rules: ["SP"],
      sweeps: 10,
      softness: () => Math.exp(-6),
    },
    {
      name: "weighted literals",
      formula: randomKSat({ variables: 703, alpha: 2, seed }),
      rules: ["BP"],
      sweeps: 10,
      // A few of the weights are far below what f32 can hold.
      fields: new Float64Array(2 * 703).map((_, literal) =>
        literal % 101 === 0 ? -1000 : -2 * random.next(),
      ),
      converges: true,
    },
    { name: "hubs", formula: createFormula(hubs), rules: ["BP"], sweeps: 2 },
    { name: "long clause", formula: createFormula(long), rules: ["SP"], sweeps: 4, bothShapes: true },
  ];
}
