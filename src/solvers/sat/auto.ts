// The strategy `auto` for formulas: decimation, local search and clause learning in one portfolio. This file chooses
// the methods that suit a formula, and which of them begins. search/portfolio.ts then shares the work among them.
import { atOnce } from "../../base/pace.js";
import type { Pace } from "../../base/pace.js";
import { BP, isSurveyRule, SP } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { graphOf } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { formulaParts } from "../../problem/parts.js";
import { apartMethod } from "../../search/apart.js";
import { dpll } from "../../search/dpll.js";
import { PRIORITY, resumable, withPriority } from "../../search/method.js";
import type { Method, Steps } from "../../search/method.js";
import { portfolio } from "../../search/portfolio.js";
import { asksForMessages, withOwnSeeds } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { mirroredWalk } from "./mirrored-walk.js";
import { SAT_DECIMATION } from "./parameters.js";
import { attemptsAt, decimating, tuned } from "./recipes.js";
import { searchMethods } from "./searches.js";
import type { SolveOptions } from "./types.js";
import { looksUniform } from "./uniformity.js";
import { variedMethod } from "./varied.js";

/**
 * A decimation that is not the first method saves up this much work before it starts, which pays for an engine and its
 * first sweeps.
 */
const DECIMATION_SETUP = { perEdge: 50, fixed: 5e6 };

/**
 * Backtracking joins in on 3-SAT of such a size. CDCL answers a smaller formula at once, and a larger formula is beyond
 * both.
 */
const DPLL_VARIABLES = { least: 50, most: 500 };

/**
 * The attempts of `auto` by messages. If the caller gives ρ or σ, the attempts keep to that rule, and so neither relax
 * nor reinforce.
 */
export function surveyAttempts(
  run: Run<SolveOptions>,
  graph: FactorGraph,
  rule: Rule,
  attempts: number,
): Steps {
  const usual = run.options.rho === undefined && isSurveyRule(rule);
  const recipe = usual ? tuned : decimating(SAT_DECIMATION.backtracking, { besideWalk: true });
  return attemptsAt(run, graph, rule, recipe, attempts);
}

function asksForSurveys(options: SolveOptions): boolean {
  return (
    asksForMessages(options) || options.residual === true || (options.rho ?? options.sigma) !== undefined
  );
}

function suitsVariation({ options }: Run<SolveOptions>, graph: FactorGraph): boolean {
  const { from, upTo } = SAT_DECIMATION.varied;
  return (
    graph.variables >= from &&
    graph.variables <= upTo &&
    !asksForSurveys(options) &&
    atOnce(looksUniform(graph))
  );
}

/** The methods of `auto`. The method to begin with comes first. */
export function formulaMethods(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Method[] {
  const { onProof } = run.options;
  const large = graph.variables >= SAT_DECIMATION.complexityFrom;
  // With clauses of one or two literals, unit propagation has something to work on from the first decision.
  const { variables, clauses, offsets, literals, assumed } = graph;
  const { shortest } = assumed ? graphOf(variables, clauses - assumed, offsets, literals) : graph;
  const surveysBegin = asksForSurveys(run.options) || (large && shortest > 2);
  const [passing, searching] = surveysBegin ? [run, withOwnSeeds(run)] : [withOwnSeeds(run), run];
  const traits = {
    setup: DECIMATION_SETUP.fixed + DECIMATION_SETUP.perEdge * graph.literals.length,
    usesHelpers: true,
  };
  const varies = suitsVariation(run, graph);
  const surveys = resumable(
    run.budget,
    { ...traits, name: "bsp", strategy: "bsp" },
    surveyAttempts(passing, graph, rule, large && !varies ? Infinity : 1),
  );
  // BP finds a planted model wherever it converges, even one that leaves the surveys trivial or Σ negative.
  const beliefs = resumable(
    run.budget,
    { ...traits, name: "bp-decimation", strategy: "bp-decimation", after: surveys },
    withPriority(
      PRIORITY.normal,
      attemptsAt(passing, graph, BP, decimating(SAT_DECIMATION.plain, { besideWalk: true }), 1),
    ),
  );
  const searches = [...searchMethods(searching, graph, { onProof }), mirroredWalk(searching, graph)];
  const small = graph.variables >= DPLL_VARIABLES.least && graph.variables <= DPLL_VARIABLES.most;
  if (small && graph.shortest === 3 && graph.longest === 3 && !onProof)
    searches.unshift(
      resumable(
        run.budget,
        { name: "dpll", strategy: "dpll", setup: 0, usesHelpers: false },
        dpll(run, graph),
      ),
    );
  const later = varies ? [beliefs, variedMethod(passing, graph, beliefs)] : [beliefs];
  return surveysBegin ? [surveys, ...searches, ...later] : [...searches, surveys, ...later];
}

/** Whether the formula is so large and so like a uniform random formula that a negative Σ may end the search. */
export async function trustsComplexityOf(pace: Pace, graph: FactorGraph): Promise<boolean> {
  return graph.variables >= SAT_DECIMATION.conclusiveFrom && pace.finish(looksUniform(graph));
}

/** The method that solves a formula's parts one by one, unless the formula has an empty clause. */
export function formulaApart(run: Run, graph: FactorGraph): Method[] {
  const methodsOf = (own: Run, part: FactorGraph): Method[] => formulaMethods(own, part, SP);
  const { variables, literals, shortest } = graph;
  return shortest > 0
    ? [apartMethod(run, { variables, edges: literals.length, parts: () => formulaParts(graph), methodsOf })]
    : [];
}

export function auto(run: Run<SolveOptions>, graph: FactorGraph, rule: Rule): Steps {
  let trusted = run.options.onProof ? false : undefined;
  const trustsComplexity = async (): Promise<boolean> =>
    (trusted ??= await trustsComplexityOf(run.budget, graph));
  const methods = formulaMethods(run, graph, rule);
  // The parts give no proof, no residual formula and no failed assumptions.
  if (!run.options.onProof && !asksForSurveys(run.options) && !graph.assumed)
    methods.push(...formulaApart(run, graph));
  return portfolio(run, methods, { trustsComplexity });
}
