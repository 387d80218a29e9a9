// The attempt of the published decimations. Unlike the attempts of ../recipes.ts, it adapts nothing and repairs
// nothing.
import type { Schedule } from "../../../engine/engine.js";
import { traitsOf } from "../../../engine/rule.js";
import { completeAssignment } from "../../../problem/cnf/assignment.js";
import type { Assignment } from "../../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../../problem/cnf/factor-graph.js";
import { asForest } from "../../../problem/cnf/forest.js";
import { simplify } from "../../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../../problem/cnf/unit-propagation.js";
import { patienceFor, walkFor } from "../../../search/local/walker.js";
import type { Steps } from "../../../search/method.js";
import { GAVE_UP, NO_CONVERGENCE } from "../../../search/outcome.js";
import type { Run } from "../../../search/run.js";
import { attemptOnce } from "../../../search/stages/attempt.js";
import { decimateStepwise } from "../../../search/stages/stepwise.js";
import { startWalk } from "../searches.js";
import { formulaSubject } from "../subject.js";
import { WarningStepper } from "../teaching/warning-decimation.js";
import { RankedStepper } from "./ranked-stepper.js";
import type { DecimationSettings } from "./settings.js";

/**
 * Messages are trivial once the free variables' mean weight for a definite value is below this. At other fixed points,
 * that weight is over 0.1.
 */
const TRIVIAL_BELOW = 0.01;
/** The walk gives up after this much work without a new best: a fixed amount, and some for each edge that is left. */
const WALK_PATIENCE = { fixed: 3e8, perEdge: 2000 };

/** Walks over the variables that `fixed` leaves free. `fixed` must violate no clause. */
async function* walkOverFree(run: Run, graph: FactorGraph, fixed: Assignment): Steps {
  const { budget } = run;
  const rest = await budget.timed("finish", () => simplify(graph, fixed, budget));
  const walk = await startWalk(run, rest, completeAssignment(fixed, undefined, run.seeds.next()));
  const edges = rest.literals.length;
  const sinceBest = Math.min(patienceFor(budget, edges), WALK_PATIENCE.fixed + WALK_PATIENCE.perEdge * edges);
  return (yield* walkFor(run, walk, { sinceBest })) ? { status: "sat", values: walk.best() } : GAVE_UP;
}

/**
 * The default schedule. The reference engine updates one clause at a time, as the papers do. The other engines take the
 * nearest schedule that is fast.
 */
async function scheduleOf(
  { budget, engines, options }: Run,
  graph: FactorGraph,
  { rule }: DecimationSettings,
): Promise<Schedule> {
  await engines.open(graph.literals.length);
  const exact = traitsOf(rule).discrete && (await asForest(graph, budget)) !== undefined;
  const schedule = engines.scheduleFor(exact);
  return options.schedule === undefined && engines.name === "reference" && !exact ? "sequential" : schedule;
}

/** Makes one attempt with these settings. It yields how its decimation ended before any walk begins. */
export async function* decimateExactly(run: Run, graph: FactorGraph, settings: DecimationSettings): Steps {
  const { rule, tolerance, sweeps, damping, unconverged, finish } = settings;
  const { units, consistent } = await UnitPropagation.start(graph, run.budget);
  if (!consistent) {
    yield { ending: "contradiction" };
    return { status: "unsat" };
  }
  const schedule = await scheduleOf(run, graph, settings);
  const stepper = settings.fixesAllWarned
    ? new WarningStepper(graph, run.seeds.next(), run.budget)
    : new RankedStepper(units, settings, run.seeds.next());
  // Without any warning, a decimation by warnings chooses at random and goes on, unless a walk is to take over.
  const trivialBelow = traitsOf(rule).discrete && finish === "none" ? 0 : TRIVIAL_BELOW;
  const convergence = { tolerance, sweeps, damping, schedule };
  const end = yield* attemptOnce(run, formulaSubject(run, graph, rule, schedule), (attempt) =>
    decimateStepwise(attempt, stepper, { convergence, unconverged, trivialBelow }),
  );
  yield end;
  if (end.ending === "complete") return { status: "sat", values: stepper.values };
  if (end.ending === "trivial" && finish === "walk") return yield* walkOverFree(run, graph, stepper.values);
  return end.ending === "no-convergence" ? NO_CONVERGENCE : GAVE_UP;
}
