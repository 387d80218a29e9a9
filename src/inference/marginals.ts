import { checkOptions } from "../base/options.js";
import { isSurveyRule } from "../engine/rule.js";
import { buildFactorGraph } from "../problem/cnf/factor-graph.js";
import { asForest } from "../problem/cnf/forest.js";
import { checkFormula } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { ALGORITHM_OPTIONS, ruleOf } from "./algorithm.js";
import type { AlgorithmOptions } from "./algorithm.js";
import { propagate, PROPAGATE_OBJECTS, PROPAGATE_OPTIONS, withRun } from "./propagate.js";
import type { PropagateOptions, Propagation } from "./propagate.js";
import { edgesOf, weightsOf } from "./readout.js";
import type { EdgeMessage, VariableWeights } from "./readout.js";

export interface MarginalsOptions extends AlgorithmOptions, PropagateOptions {
  /** Also give every edge's message. */
  readonly edges?: boolean;
}

export const MARGINALS_OPTIONS = [...ALGORITHM_OPTIONS, "edges", ...PROPAGATE_OPTIONS] as const;

export interface Marginals extends Propagation {
  /** For SP: Σ in nats, the logarithm of the number of clusters of models. */
  readonly complexity?: number;
  readonly variables: VariableWeights[];
  readonly edges?: EdgeMessage[];
}

/** Each variable's weights under WP, BP, SP or ρσPMP. Without convergence they are those of the last sweep. */
export async function marginals(formula: Formula, options: MarginalsOptions = {}): Promise<Marginals> {
  checkFormula(formula);
  checkOptions(options, MARGINALS_OPTIONS, PROPAGATE_OBJECTS);
  const rule = ruleOf(options);
  return withRun(options, rule, async (run) => {
    const graph = await buildFactorGraph(formula, run.pace);
    const forest = (await asForest(graph, run.pace)) !== undefined;
    const { summary, messages, values, freeEntropy } = await propagate(run, graph, rule, forest);
    return {
      ...summary,
      complexity: isSurveyRule(rule) ? freeEntropy : undefined,
      variables: await weightsOf(graph, rule, messages, values, run.pace),
      edges: options.edges ? edgesOf(graph, messages) : undefined,
    };
  });
}
