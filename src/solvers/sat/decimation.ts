import { isSurveyRule } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { assignmentOf } from "../../problem/cnf/assignment.js";
import { meanLengthOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Decimation } from "../../search/decimation/attempts.js";
import type { Run } from "../../search/run.js";
import type { Strategy } from "../../search/types.js";
import { certainValues, finish } from "./finish.js";
import { SAT_DECIMATION } from "./parameters.js";
import type { SolveOptions } from "./types.js";

/** A formula for the decimation driver. Under "auto", local search runs beside it. */
export function formulaDecimation(
  run: Run<SolveOptions>,
  graph: FactorGraph,
  strategy: Strategy,
  rule: Rule,
): Decimation {
  const relaxes = strategy === "auto" && run.options.rho === undefined && isSurveyRule(rule);
  return {
    variables: graph.variables,
    meanLength: meanLengthOf(graph),
    parameters: SAT_DECIMATION,
    rule,
    plain: !["auto", "bsp", "reinforce"].includes(strategy),
    reinforces: strategy === "reinforce" ? "only" : relaxes && !run.options.residual ? "first" : undefined,
    relaxes: relaxes ? "unless-easy" : undefined,
    sharesWithWalk: (run.options.strategy ?? "auto") === "auto",
    createEngine: () => run.createEngine(graph, rule),
    schedule: () => run.engines.schedule,
    finish(decimated) {
      run.decimated = decimated.reinforced ? certainValues(decimated.biases) : assignmentOf(decimated.values);
      return finish(run, graph, run.decimated, decimated);
    },
  };
}
