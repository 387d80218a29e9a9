// The portfolio of MAX-SAT, and when it stops.
import { adapted, resumable } from "../../search/method.js";
import type { Method, Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Failure } from "../../search/outcome.js";
import { portfolio } from "../../search/portfolio.js";
import { asksForMessages } from "../../search/run.js";
import { SAT_DECIMATION } from "../sat/parameters.js";
import type { Context } from "./context.js";
import { branchAndBound, BRANCHING, satisfyAll, satisfyHard } from "./proofs.js";
import { annealing, clauseWeighting } from "./searches.js";
import { softDecimation } from "./soft-decimation.js";

/** Branch and bound is tried up to this size. */
const BRANCHING_UP_TO = { variables: 1000, edges: 1e6 };
/**
 * The work that a method saves up before it starts, for each edge. The surveys need little, so they start before the
 * searches.
 */
const SETUP_PER_EDGE = { surveys: 5, searches: 60 };
/**
 * Without a time limit, a run ends once the last `share` of its work has lowered the cost by no more than the share
 * `gain`. The run first does a few seconds' work, more where a proof is within reach, and enough for a few decimations.
 */
const STALL = { share: 3 / 4, gain: 0.01, least: 6e8, leastForProof: 5e9, leastPerEdge: 3000 };

/**
 * The methods, of which the first begins. `onHopeless` is called if the search for a model of the hard clauses ends
 * without an answer for a reason other than "gave-up", such as a negative Σ.
 */
function methodsOf(context: Context, onHopeless: (failure: Failure) => void): Method[] {
  const { run, problem } = context;
  const { variables, clauses, literals } = problem.graph;
  const method = (name: string, steps: Steps, usesHelpers = false): Method =>
    resumable(
      run.budget,
      {
        name,
        setup: SETUP_PER_EDGE[usesHelpers ? "surveys" : "searches"] * literals.length,
        usesHelpers,
      },
      steps,
    );
  async function* hardClauses(): Steps {
    const outcome = yield* satisfyHard(context);
    if (outcome.status === "unknown" && outcome.reason !== "gave-up") onHopeless(outcome);
    return GAVE_UP;
  }
  const asked = asksForMessages(run.options);
  const surveys =
    asked || variables >= SAT_DECIMATION.complexityFrom
      ? [method("decimation", softDecimation(context), true)]
      : [];
  const small = variables <= BRANCHING_UP_TO.variables && literals.length <= BRANCHING_UP_TO.edges;
  const hard =
    problem.hardClauses > 0
      ? [method("the search for a model of the hard clauses", hardClauses(), true)]
      : [];
  if (problem.hardClauses === clauses && clauses > 0) return hard;
  return [
    ...hard,
    method("annealing", annealing(context)),
    method("clause weighting", clauseWeighting(context)),
    method("the search for a model of all clauses", satisfyAll(context), true),
    ...surveys,
    ...(small ? [method("branch and bound", branchAndBound(context))] : []),
  ];
}

/**
 * Improves the incumbent until it is proved optimal, or more work stops paying. Returns the reason to give if there is
 * no assignment by then.
 */
export async function* improve(context: Context): Steps<Failure> {
  const { run, problem, incumbent } = context;
  const { variables, literals } = problem.graph;
  const least =
    (variables <= BRANCHING.variables ? STALL.leastForProof : STALL.least) +
    STALL.leastPerEdge * literals.length;
  const history: { work: number; cost: number }[] = [];
  const stalled = (): boolean => {
    const cost = Number(incumbent.cost - problem.fixedCost);
    if (incumbent.values && cost !== history.at(-1)?.cost) history.push({ work: run.budget.work, cost });
    if (run.budget.hasTimeLimit || run.budget.work < least) return false;
    const before = history.findLast(({ work }) => work <= (1 - STALL.share) * run.budget.work);
    return before !== undefined && before.cost - cost <= STALL.gain * cost;
  };
  let hopeless: Failure | undefined;
  const turns = portfolio(
    run,
    methodsOf(context, (failure) => (hopeless = failure)),
  );
  const until = (): boolean => incumbent.proved || stalled() || (hopeless !== undefined && !incumbent.values);
  // The methods work together, so the result names none of them.
  yield* adapted(turns, { until, findings: (found) => ({ ...found, strategy: "auto" }) });
  return hopeless ?? GAVE_UP;
}
