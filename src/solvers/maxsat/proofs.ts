// The methods of MAX-SAT that can prove something.
import { SP } from "../../engine/rule.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { HARD, someClauses } from "../../problem/cnf/weighted.js";
import { BranchAndBound } from "../../search/branch-and-bound.js";
import { adapted, PRIORITY } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Outcome } from "../../search/outcome.js";
import { auto, surveyAttempts, trustsComplexityOf } from "../sat/auto.js";
import { BEST_PRIORITY } from "./context.js";
import type { Context } from "./context.js";

/**
 * Branch and bound has this priority up to so many variables, and each `halving` more variables halve it. It gets the
 * full priority only after the run has done `fullAfter` work, since it prunes by the cost that local search has found.
 */
export const BRANCHING = {
  priority: PRIORITY.high,
  variables: 80,
  halving: 10,
  fullAfter: 3e8,
  workPerVisit: 2,
  visitsPerSlice: 5e4,
};

/** Offers a model of some of the clauses. If they have none, every assignment costs at least `otherwise`. */
function record({ incumbent }: Context, outcome: Outcome, otherwise: () => bigint): Outcome {
  if (outcome.status === "unknown") return outcome;
  if (outcome.status === "sat") incumbent.offer(new Uint8Array(outcome.values));
  else incumbent.prove(otherwise());
  return GAVE_UP;
}

/** Looks for a model of the hard clauses as `solve` does, until any method has found such a model. */
export async function* satisfyHard(context: Context): Steps {
  const { run, problem, incumbent } = context;
  const hard = await someClauses(problem.graph, (clause) => problem.weights[clause] === Infinity, run.budget);
  const outcome = incumbent.values
    ? undefined
    : yield* adapted(auto(run, hard, SP), {
        priority: (own) => Math.max(BEST_PRIORITY, own),
        until: () => incumbent.values !== undefined,
      });
  return outcome ? record(context, outcome, () => problem.top) : GAVE_UP;
}

/**
 * Solves a formula. Where a negative Σ is trusted, the surveys go first and alone, which spares the memory of the
 * searches.
 */
async function* solveSparingly({ run }: Context, graph: FactorGraph): Steps {
  const first = (await trustsComplexityOf(run.budget, graph))
    ? yield* surveyAttempts(run, graph, SP, 1)
    : GAVE_UP;
  if (first.status !== "unknown" || first.reason === "negative-complexity") return first;
  return yield* auto(run, graph, SP);
}

/** Looks for a model of all the clauses. If there is none, every assignment costs at least the lightest clause. */
export async function* satisfyAll(context: Context): Steps {
  const { graph, exact, fixedCost, top } = context.problem;
  const lightest = (): bigint => {
    let least = top - fixedCost;
    for (const weight of exact) if (weight !== HARD && weight < least) least = weight;
    return least;
  };
  record(context, yield* solveSparingly(context, graph), () => fixedCost + lightest());
  return GAVE_UP;
}

export async function* branchAndBound(context: Context): Steps {
  const { run, problem, incumbent } = context;
  const tree = new BranchAndBound(problem, await context.occurrences(), incumbent);
  const priority =
    BRANCHING.priority *
    2 ** Math.min(0, (BRANCHING.variables - problem.graph.variables) / BRANCHING.halving);
  for (const search = tree.search(); !search.next().done;) {
    if (tree.visits < BRANCHING.visitsPerSlice) continue;
    run.budget.spend(BRANCHING.workPerVisit * tree.visits);
    tree.visits = 0;
    await run.reporter.tick({ phase: "search" });
    yield Math.min(
      priority,
      Math.max(BEST_PRIORITY / 2, priority * (run.budget.work / BRANCHING.fullAfter) ** 2),
    );
  }
  incumbent.prove(incumbent.cost);
  return GAVE_UP;
}
