import type { Rule } from "../engine/engine.js";
import type { FactorGraph } from "../problem/factor-graph.js";
import { walk } from "./guided-walk.js";
import type { Outcome, Run } from "./run.js";
import { attemptDecimation, escalate } from "./surveys.js";
import type { SolveOptions } from "./types.js";

export async function auto(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Promise<Outcome> {
  if (graph.variables > 10_000) return escalate(run, graph, "auto", rule, 5);
  for (let round = 0; round < 4; round++) {
    const outcome = await attemptDecimation(run, graph, { strategy: "auto", rule, care: 2 ** round });
    if (outcome.status === "sat") return outcome;
  }
  run.strategy = "walk";
  return walk(run, graph, rule);
}
