import { checkOptions } from "../base/options.js";
import { buildFactorGraph } from "../problem/cnf/factor-graph.js";
import { asForest } from "../problem/cnf/forest.js";
import { checkFormula } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { ruleOf } from "./algorithm.js";
import { countForest } from "./forest-count.js";
import { propagate, PROPAGATE_OBJECTS, PROPAGATE_OPTIONS, withRun } from "./propagate.js";
import type { PropagateOptions, Propagation } from "./propagate.js";

export type CountOptions = PropagateOptions;

export interface Count extends Pick<Propagation, "converged" | "sweeps" | "advice" | "contradiction"> {
  /** True on a forest. Anywhere else the figure is BP's estimate. */
  readonly exact: boolean;
  /** The binary logarithm of the number of models: −Infinity for none, which JSON writes as null. */
  readonly log2: number;
  /** The number in decimal digits, when it is known. */
  readonly count?: string;
}

function log2Of(count: bigint): number {
  const digits = count.toString(16);
  return Math.log2(parseInt(digits.slice(0, 14), 16)) + 4 * Math.max(0, digits.length - 14);
}

/** The number of models by belief propagation. A forest is counted in whole numbers, on no engine. */
export async function count(formula: Formula, options: CountOptions = {}): Promise<Count> {
  checkFormula(formula);
  checkOptions(options, PROPAGATE_OPTIONS, PROPAGATE_OBJECTS);
  const rule = ruleOf({ algorithm: "bp" });
  return withRun(options, rule, async (run) => {
    const graph = await buildFactorGraph(formula, run.pace);
    const forest = await asForest(graph, run.pace);
    if (forest) {
      const models = await countForest(graph, forest, run.pace);
      return { converged: true, exact: true, log2: log2Of(models), count: String(models), sweeps: 1 };
    }
    const { summary, freeEntropy = -Infinity } = await propagate(run, graph, rule, false);
    const { converged, sweeps, advice, contradiction } = summary;
    return {
      converged,
      exact: false,
      log2: freeEntropy / Math.LN2,
      count: contradiction && "0",
      sweeps,
      advice,
      contradiction,
    };
  });
}
