// Decimation by surveys in which a clause of weight w may be violated, at the price ε = exp(−y·w / mean weight). It is
// a cheaper relative of the SP-y of Battaglia, Kolář and Zecchina, "Minimizing energy below the glass thresholds".
import { Random } from "../../base/random.js";
import { pmp } from "../../engine/rule.js";
import { assignmentOf, completeAssignment } from "../../problem/cnf/assignment.js";
import { withSoftness } from "../../problem/cnf/weighted.js";
import { anneal } from "../../search/local/annealing.js";
import type { Cooling } from "../../search/local/annealing.js";
import type { Gains } from "../../search/local/gains.js";
import { PRIORITY, withPriority } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Attempt, Subject } from "../../search/stages/attempt.js";
import { decimateInBatches } from "../../search/stages/decimate.js";
import { judge } from "../../search/stages/judge.js";
import { onOneEngine } from "../../search/stages/one-engine.js";
import { retry } from "../../search/stages/retry.js";
import { formulaSubject } from "../sat/subject.js";
import type { Context } from "./context.js";
import { ANNEALING, FIRST_SLOWDOWN, REWEIGHTING, SOFT_RETRIES, SOFT_RHO, SOFT_STEPS } from "./parameters.js";
import { annealingState, violatedWeightOf } from "./searches.js";

/** Decimates, and anneals from wherever that has led. Returns the least cost that the annealing met. */
async function* decimateAndAnneal(
  attempt: Attempt,
  context: Context,
  stateOf: () => Promise<Gains>,
): Steps<number> {
  const { run, slowdown } = attempt;
  // A shared engine still holds the values that the last attempt fixed.
  await attempt.engine.writeValues(new Uint32Array(attempt.subject.variables));
  yield* decimateInBatches(attempt, SOFT_STEPS, yield* judge(attempt, SOFT_STEPS));
  const [fixed, biases] = [await attempt.engine.readValues(), await attempt.engine.readBiases()];
  const state = await stateOf();
  await state.restart(completeAssignment(assignmentOf(fixed), biases, run.seeds.next()), run.budget);
  const random = new Random(run.seeds.next());
  const cool = (cooling: Cooling): Steps<void> =>
    context.follow(state, anneal(state, cooling, random), () => PRIORITY.high);
  const { quenchPasses, from, to, passes } = ANNEALING.finish;
  yield* cool({ from: Number.MIN_VALUE, to: Number.MIN_VALUE, passes: quenchPasses });
  const unit = violatedWeightOf(state);
  yield* cool({ from: from * unit, to: to * unit, passes: passes * slowdown });
  return state.bestCost;
}

/**
 * Makes attempts at the re-weighting y, the first with this slowdown. Returns the cost that the last attempt ended
 * with.
 */
type Attempts = (y: number, attempts: number, slowdown?: number) => Steps<number>;

/** Searches for the best y by quick attempts. `firstCost` is the cost of a quick attempt at the first y. */
async function* chooseReweighting(attemptsAt: Attempts, firstCost: number): Steps<number> {
  const { first, factor, mostSteps, leastGain } = REWEIGHTING;
  let [best, leastCost] = [first, firstCost];
  for (const change of [factor, 1 / factor]) {
    for (let step = 0; step < mostSteps; step++) {
      const cost = yield* attemptsAt(change * best, 1);
      if (!(cost < (1 - leastGain) * leastCost)) break;
      [best, leastCost] = [change * best, cost];
    }
    if (best !== first) break;
  }
  return best;
}

/** Quick attempts choose y, and ever slower attempts follow without end. */
async function* plan({ problem: { weights, meanWeight } }: Context, attemptsAt: Attempts): Steps {
  const quickCost = yield* attemptsAt(REWEIGHTING.first, 1);
  let slowdown = FIRST_SLOWDOWN;
  // With equal weights, smaller steps gain far more than another y, so a slow attempt comes first.
  if (weights.every((weight) => weight === meanWeight || weight === Infinity)) {
    yield* attemptsAt(REWEIGHTING.first, 1, slowdown);
    slowdown *= SOFT_RETRIES.perFailure;
  }
  yield* attemptsAt(yield* chooseReweighting(attemptsAt, quickCost), Infinity, slowdown);
  return GAVE_UP;
}

export async function* softDecimation(context: Context): Steps {
  const { run, problem } = context;
  const graph = { ...problem.graph, softness: new Float32Array(problem.graph.literals.length) };
  let state: Gains | undefined;
  let [last, least] = [Infinity, Infinity];
  /** Every attempt reports that it gave up, so that a slower attempt follows, which may find a lower cost. */
  async function* recipe(attempt: Attempt): Steps {
    last = yield* decimateAndAnneal(attempt, context, async () => (state ??= await annealingState(context)));
    least = Math.min(least, last);
    return GAVE_UP;
  }
  const attemptsOn = (subject: Subject): Attempts =>
    async function* (y, attempts, first) {
      await withSoftness(
        graph,
        (clause) => Math.exp((-y * problem.weights[clause]) / problem.meanWeight),
        run.budget,
      );
      yield* retry(run, subject, recipe, { ...SOFT_RETRIES, attempts, first });
      return last;
    };
  // Without hard clauses the first attempt is sure to give an assignment soon, and most likely the best.
  const priority = (): number =>
    least === Infinity && problem.hardClauses === 0 ? PRIORITY.high : context.priorityAt(least);
  const subject = formulaSubject(run, graph, pmp(SOFT_RHO, 0));
  return yield* withPriority(
    priority,
    onOneEngine(run, subject, (shared) => plan(context, attemptsOn(shared))),
  );
}
