import type { FormulaEngine, Schedule } from "../../engine/engine.js";
import type { Rule } from "../../engine/rule.js";
import { meanLengthOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { formulaEngine } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import type { Subject } from "../../search/stages/attempt.js";

/** A formula as the stages see it. Without a `schedule`, its engines take the run's schedule. */
export function formulaSubject(
  run: Run,
  graph: FactorGraph,
  rule: Rule,
  schedule?: Schedule,
): Subject<FormulaEngine> {
  return {
    variables: graph.variables,
    meanLength: meanLengthOf(graph),
    rule,
    createEngine: () => formulaEngine(run, graph, rule, schedule),
    schedule: () => schedule ?? run.engines.schedule,
  };
}
