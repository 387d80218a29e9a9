// The local searches of MAX-SAT, as the portfolio takes them.
import { Random } from "../../base/random.js";
import { completeAssignment } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { anneal } from "../../search/local/annealing.js";
import { ClauseWeighting } from "../../search/local/clause-weighting.js";
import { Gains } from "../../search/local/gains.js";
import type { Steps } from "../../search/method.js";
import type { Context } from "./context.js";
import { ANNEALING, WEIGHTING } from "./parameters.js";

function randomValues({ run, problem }: Context): Assignment {
  return completeAssignment(new Uint8Array(problem.graph.variables), undefined, run.seeds.next());
}

/**
 * The state for annealing. A soft clause costs its weight, and a hard clause `hardPenalty` times the heaviest soft
 * weight.
 */
export async function annealingState(context: Context): Promise<Gains> {
  const { weights, hardClauses } = context.problem;
  const heaviest = (): number =>
    weights.reduce((most, weight) => (weight < Infinity ? Math.max(most, weight) : most), 1);
  const hard = hardClauses > 0 ? ANNEALING.hardPenalty * heaviest() : Infinity;
  const penalties = hardClauses > 0 ? weights.map((weight) => Math.min(weight, hard)) : weights;
  return new Gains(context.problem, await context.occurrences(), penalties);
}

/** The passes of the next annealing, after an annealing of so many passes. */
function nextPasses(passes: number, variables: number): number {
  const { alone, small } = ANNEALING;
  const { growth } = variables <= small.upToVariables && passes >= small.fromPasses ? small : alone;
  return Math.ceil(growth * passes);
}

/** Anneals from random values again and again, each time more slowly. */
export async function* annealing(context: Context): Steps {
  const { run, problem } = context;
  const state = await annealingState(context);
  const random = new Random(run.seeds.next());
  const { variables, literals } = problem.graph;
  const { to, usualDegree, firstPasses } = ANNEALING.alone;
  const degree = literals.length / variables;
  const from = ANNEALING.alone.from * Math.sqrt(degree > usualDegree ? degree / usualDegree : 1);
  let least = Infinity;
  for (let passes = firstPasses, unit = problem.meanWeight; ; passes = nextPasses(passes, variables)) {
    await state.restart(randomValues(context), run.budget);
    const cooling = { from: from * problem.meanWeight, to: to * unit, passes };
    yield* context.follow(state, anneal(state, cooling, random), () => context.priorityAt(least));
    least = Math.min(least, state.bestCost);
    unit = violatedWeightOf(state);
  }
}

/**
 * The mean weight of the violated soft clauses. A good assignment violates mostly clauses of low weight, so this mean
 * sets the scale of the final temperature.
 */
export function violatedWeightOf({ cost, violatedSoft, problem }: Gains): number {
  return violatedSoft.size > 0 && cost > 0 ? cost / violatedSoft.size : problem.meanWeight;
}

/**
 * Clause weighting, in rounds. A turn has one round for each hardness. With hard clauses, every other turn begins from
 * the best values, since a model of the hard clauses may be hard to find again.
 */
export async function* clauseWeighting(context: Context): Steps {
  const { run, problem, incumbent } = context;
  const { variables, clauses } = problem.graph;
  const state = new Gains(problem, await context.occurrences(), new Float64Array(clauses));
  const { hardnesses, flipsPerVariable, growth } = WEIGHTING;
  let least = Infinity;
  const priority = (): number => context.priorityAt((least = Math.min(least, state.bestCost)));
  for (let round = 0; ; round++) {
    const turn = Math.floor(round / hardnesses.length);
    const weighting = new ClauseWeighting(
      state,
      new Random(run.seeds.next()),
      hardnesses[round % hardnesses.length],
    );
    const fromBest = problem.hardClauses > 0 && turn % 2 === 0;
    await state.restart((fromBest && incumbent.values) || randomValues(context), run.budget);
    yield* context.follow(state, weighting.search(flipsPerVariable * variables * growth ** turn), priority);
  }
}
