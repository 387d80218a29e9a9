import { shareOf } from "../base/big-numbers.js";
import { checkOptions } from "../base/options.js";
import { ALGORITHM_OBJECTS, ALGORITHM_OPTIONS, checkDamping, ruleOf } from "../engine/algorithm.js";
import type { AlgorithmOptions } from "../engine/algorithm.js";
import type { Crowd } from "../engine/gpu/crowd.js";
import { isBeliefRule, isSurveyRule } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import type { FormulaGraph } from "../problem/cnf/factor-graph.js";
import { asForest } from "../problem/cnf/forest.js";
import { checkFormula, refuseXors } from "../problem/cnf/formula.js";
import type { Formula } from "../problem/cnf/formula.js";
import { inRun } from "../search/run.js";
import type { Run } from "../search/run.js";
import { checkBeliefsOnly } from "./algorithm.js";
import { EXACTLY, orNone, tallyExactly, wantsSearch, wholeWeights } from "./exact/exact.js";
import { propagate, PROPAGATE_OBJECTS, PROPAGATE_OPTIONS } from "./propagate.js";
import type { PropagateOptions, Propagation } from "./propagate.js";
import { noModel, questionOf } from "./question.js";
import type { Question } from "./question.js";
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
  /** Whether the weights are the true shares of the models: from complete search, or from BP on a forest. */
  readonly exact: boolean;
  /** Each variable's weights. Complete search gives only the shown variables, and none if there is no model. */
  readonly variables: VariableWeights[];
  readonly edges?: EdgeMessage[];
}

/** A result whose edges become objects only on request, since a large formula has millions. */
export interface FoundMarginals extends Omit<Marginals, "edges"> {
  /** With the option `edges`: each 1 − η. */
  readonly messages?: { readonly graph: FormulaGraph; readonly complements: Float64Array };
}

export function edgeRows({ messages }: Pick<FoundMarginals, "messages">): EdgeMessage[] | undefined {
  return messages && edgesOf(messages.graph, messages.complements);
}

async function bySearch(run: Run, question: Question, forest: boolean): Promise<FoundMarginals> {
  const { factors, failed } = await tallyExactly(
    run,
    question,
    await wholeWeights(question.weights, run.budget),
    true,
  );
  const variables: VariableWeights[] = [];
  for (const { total, variables: own, whenTrue } of factors ?? []) {
    const addRow = (index: number): void => {
      if (own[index] >= question.variables) return;
      const [yes, no] = [whenTrue[index], total - whenTrue[index]].map((part) => shareOf(part, total));
      variables.push({ variable: own[index] + 1, true: yes, false: no, free: 0 });
    };
    await run.budget.forEach(own.length, addRow, 64);
  }
  variables.sort((a, b) => a.variable - b.variable);
  const contradiction = factors
    ? undefined
    : { proven: true, message: `the formula has ${noModel(question)}` };
  return { converged: true, sweeps: 0, contradiction, failed, forest, ...EXACTLY, exact: true, variables };
}

/** Checks the options, and returns the rule that they name. */
export function checkMarginalsOptions(options: MarginalsOptions): Rule {
  checkOptions(options, MARGINALS_OPTIONS, [...ALGORITHM_OBJECTS, ...PROPAGATE_OBJECTS]);
  const rule = ruleOf(options);
  checkBeliefsOnly(options, rule);
  checkDamping(options.damping, rule, options.schedule);
  return rule;
}

/**
 * Each variable's weights under WP, BP, SP or ρσPMP. Without convergence they are those of the last sweep. With `exact`
 * or a projection, they are its shares of the models, by complete search.
 */
export async function marginals(formula: Formula, options: MarginalsOptions = {}): Promise<Marginals> {
  const { messages, ...found } = await findMarginals(formula, options);
  return { ...found, edges: edgeRows({ messages }) };
}

/** As `marginals`. With a `crowd`, a small formula is swept together with others. */
export async function findMarginals(
  formula: Formula,
  options: MarginalsOptions,
  crowd?: Crowd,
): Promise<FoundMarginals> {
  checkFormula(formula);
  const rule = checkMarginalsOptions(options);
  if (options.edges) refuseXors(formula, "a list of edges");
  const weighing = inRun({ ...options, crowd }, async (run): Promise<FoundMarginals> => {
    const name = options.rule ? "the rule" : `the algorithm ${options.algorithm ?? "pmp"}`;
    const question = await questionOf(formula, options, run.budget, isBeliefRule(rule) ? undefined : name);
    question.weights?.refuseNegative();
    const forest = await asForest(question.graph, run.budget);
    if (wantsSearch(question, options)) return bySearch(run, question, forest !== undefined);
    const { summary, messages, values, freeEntropy, beliefs } = await propagate(run, question, rule, forest);
    const settled = summary.converged && !summary.contradiction && options.tolerance === undefined;
    return {
      ...summary,
      exact: summary.forest && settled && isBeliefRule(rule),
      complexity: isSurveyRule(rule) ? freeEntropy : undefined,
      variables: await weightsOf(await beliefs(), values.subarray(0, formula.variables), run.budget),
      messages: options.edges
        ? { graph: question.own, complements: messages.subarray(0, question.own.literals.length) }
        : undefined,
    };
  });
  return orNone("are no marginals", weighing);
}
