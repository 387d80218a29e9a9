import { optionError } from "../../base/options.js";
import type { Choice } from "../../base/options.js";
import { pmp } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { dpll } from "../../search/dpll.js";
import type { Steps } from "../../search/method.js";
import type { Run } from "../../search/run.js";
import { ATTEMPTS_ALONE } from "../../search/stages/retry.js";
import { auto } from "./auto.js";
import { guidedCdcl } from "./guided-cdcl.js";
import { guidedWalk } from "./guided-walk.js";
import { SAT_DECIMATION } from "./parameters.js";
import { attemptsAt, decimating, reinforcing } from "./recipes.js";
import type { FormulaRecipe } from "./recipes.js";
import { ants } from "./teaching/ants.js";
import { bpSearch } from "./teaching/bp-search.js";
import { warningDecimation } from "./teaching/warning-decimation.js";
import type { SolveOptions } from "./types.js";

/** The options that only some strategies can honour. */
export const PARTICULAR_OPTIONS = [
  "rho",
  "sigma",
  "damping",
  "schedule",
  "biases",
  "residual",
  "onProof",
  "alpha",
  "beta",
  "evaporation",
] as const;

interface Entry {
  /** The ρ and σ of the strategy's messages, where the caller names none. */
  readonly point: { readonly rho: number; readonly sigma: number };
  readonly takes: readonly (typeof PARTICULAR_OPTIONS)[number][];
  /** Whether the strategy is sure to make many sweeps over a large formula. */
  readonly decimates?: boolean;
  solve(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Steps;
}

/**
 * The ρ and σ for guiding a search. Surveys are trivial on an easy formula, and BP diverges on a hard formula. This
 * point gives advice on both.
 */
const GUIDE = { rho: 0.9, sigma: 0 };
const MESSAGES = ["rho", "sigma", "damping", "schedule"] as const;

const [SURVEYS, BELIEFS] = [1, 0].map((rho) => ({ rho, sigma: 0 }));

/** The attempts of one recipe, with no other method beside them. */
function alone(recipe: FormulaRecipe): Entry["solve"] {
  return (run, graph, rule) => attemptsAt(run, graph, rule, recipe, ATTEMPTS_ALONE);
}

const [plain, backtracking] = [SAT_DECIMATION.plain, SAT_DECIMATION.backtracking].map((steps) =>
  alone(decimating(steps)),
);

const backtrack: Entry["solve"] = (run, graph) => {
  if (graph.longest > 3)
    throw optionError("strategy", `dpll takes clauses of at most 3 literals, and one has ${graph.longest}`);
  return dpll(run, graph);
};

export const STRATEGIES: Record<Choice<"strategy">, Entry> = {
  auto: { point: SURVEYS, takes: [...MESSAGES, "residual", "onProof"], decimates: true, solve: auto },
  sid: { point: SURVEYS, takes: [...MESSAGES, "residual"], decimates: true, solve: plain },
  bsp: { point: SURVEYS, takes: [...MESSAGES, "residual"], decimates: true, solve: backtracking },
  reinforce: { point: SURVEYS, takes: ["damping", "schedule"], decimates: true, solve: alone(reinforcing) },
  "bp-decimation": {
    point: BELIEFS,
    takes: ["sigma", "damping", "schedule", "residual"],
    decimates: true,
    solve: plain,
  },
  wid: { point: BELIEFS, takes: ["schedule", "residual"], decimates: true, solve: warningDecimation },
  walk: { point: GUIDE, takes: [...MESSAGES, "biases"], solve: guidedWalk },
  "bp-search": { point: BELIEFS, takes: MESSAGES, solve: bpSearch },
  cdcl: { point: GUIDE, takes: [...MESSAGES, "biases", "onProof"], solve: guidedCdcl },
  dpll: { point: GUIDE, takes: [], solve: backtrack },
  ants: { point: GUIDE, takes: [...MESSAGES, "alpha", "beta", "evaporation"], solve: ants },
};

/** The entry of a strategy. The options must have been checked, which rules out the strategies of graphs. */
export function strategyOf(strategy: SolveOptions["strategy"] = "auto"): Entry {
  return STRATEGIES[strategy as Choice<"strategy">];
}

export function strategyRule({ strategy, rho, sigma }: SolveOptions): Rule {
  const { point } = strategyOf(strategy);
  return pmp(rho ?? point.rho, sigma ?? point.sigma);
}
