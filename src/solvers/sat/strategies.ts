import { BP, SP } from "../../engine/engine.js";
import type { Rule } from "../../engine/engine.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { ants } from "./ants.js";
import { auto } from "./auto.js";
import { bpSearch } from "./bp-search.js";
import { cdcl } from "./guided-cdcl.js";
import { walk } from "./guided-walk.js";
import type { Outcome, Run } from "../../search/run.js";
import { escalate } from "./decimation.js";
import type { SolveOptions, Strategy } from "../../search/types.js";
import { warningDecimation } from "./warning-decimation.js";

/** The options that only some strategies can honour. */
export const PARTICULAR_OPTIONS = [
  "rho",
  "sigma",
  "damping",
  "schedule",
  "biases",
  "residual",
  "onProof",
] as const;

interface Entry {
  /** The ρ and σ of its messages, where the caller names none. */
  readonly rule: Omit<Rule, "warnings">;
  readonly takes: readonly (typeof PARTICULAR_OPTIONS)[number][];
  solve(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome>;
}

/** Surveys are trivial on an easy formula and BP diverges on a hard one. This point has something to say on both. */
const GUIDE = { rho: 0.9, sigma: 0 };
const MESSAGES = ["rho", "sigma", "damping", "schedule"] as const;

export const STRATEGIES: Record<Strategy, Entry> = {
  auto: { rule: SP, takes: [...MESSAGES, "residual", "onProof"], solve: auto },
  sid: {
    rule: SP,
    takes: [...MESSAGES, "residual"],
    solve: (run, graph, rule) => escalate(run, graph, "sid", rule, 4),
  },
  bsp: {
    rule: SP,
    takes: [...MESSAGES, "residual"],
    solve: (run, graph, rule) => escalate(run, graph, "bsp", rule, 4),
  },
  "bp-decimation": {
    rule: BP,
    takes: ["sigma", "damping", "schedule", "residual"],
    solve: (run, graph, rule) => escalate(run, graph, "bp-decimation", rule, 4),
  },
  wid: { rule: BP, takes: ["schedule", "residual"], solve: warningDecimation },
  walk: { rule: GUIDE, takes: [...MESSAGES, "biases"], solve: walk },
  "bp-search": { rule: BP, takes: MESSAGES, solve: bpSearch },
  cdcl: { rule: GUIDE, takes: [...MESSAGES, "biases", "onProof"], solve: cdcl },
  ants: { rule: GUIDE, takes: MESSAGES, solve: ants },
};
