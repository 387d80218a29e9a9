// Warning-inspired decimation (Braunstein, Mézard and Zecchina). A variable's local field is its warnings towards true
// less its warnings towards false. Each step lets the warnings converge, and fixes every variable that has a local
// field, or one variable at random if none has. On a forest it never errs.
import { forEach } from "../../../base/pace.js";
import type { Pace, Pausing } from "../../../base/pace.js";
import { Random } from "../../../base/random.js";
import type { FormulaEngine } from "../../../engine/engine.js";
import { WP } from "../../../engine/rule.js";
import { FALSE, FREE, TRUE } from "../../../problem/cnf/assignment.js";
import type { Assignment } from "../../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../../problem/cnf/factor-graph.js";
import { asForest } from "../../../problem/cnf/forest.js";
import { simplify } from "../../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../../problem/cnf/unit-propagation.js";
import type { Steps } from "../../../search/method.js";
import { GAVE_UP, NO_CONVERGENCE } from "../../../search/outcome.js";
import type { Outcome } from "../../../search/outcome.js";
import type { Run } from "../../../search/run.js";
import { attemptOnce } from "../../../search/stages/attempt.js";
import type { Attempt } from "../../../search/stages/attempt.js";
import { decimateStepwise } from "../../../search/stages/stepwise.js";
import type { Stepper } from "../../../search/stages/stepwise.js";
import { formulaSubject } from "../subject.js";

const ATTEMPTS = 5;
/** The sweeps that warnings get to converge on a graph with cycles. */
const LOOPY_SWEEPS = 200;
/** A warning moves by 1 or not at all. */
const WARNING_TOLERANCE = 0.5;

/** Separate parts of a formula do not affect each other, so one free variable of each is fixed at once. */
function* fixOnePerPart(rest: FactorGraph, assignment: Assignment, random: Random): Pausing {
  const parents = new Int32Array(rest.variables).map((_, variable) => variable);
  const rootOf = (variable: number): number => {
    let root = variable;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  yield* forEach(rest.clauses, (clause) => {
    for (let edge = rest.offsets[clause] + 1; edge < rest.offsets[clause + 1]; edge++) {
      parents[rootOf(rest.literals[edge] >> 1)] = rootOf(rest.literals[edge - 1] >> 1);
    }
  });
  const [sizes, chosen] = [new Int32Array(rest.variables), new Int32Array(rest.variables)];
  yield* forEach(rest.variables, (variable) => {
    const root = rootOf(variable);
    if (assignment[variable] === FREE && random.below(++sizes[root]) === 0) chosen[root] = variable;
  });
  yield* forEach(rest.variables, (root) => {
    if (sizes[root] > 0) assignment[chosen[root]] = random.below(2) ? TRUE : FALSE;
  });
}

/** Fixes every variable that has a local field, or else one variable of each part. The warnings propagate the units. */
export class WarningStepper implements Stepper {
  readonly values: Assignment;
  free: number;
  private readonly random: Random;
  /** The clauses that `values` leaves open. */
  private rest: FactorGraph;

  constructor(
    private readonly graph: FactorGraph,
    seed: number,
    private readonly pace: Pace,
  ) {
    this.values = new Uint8Array((this.free = graph.variables));
    this.random = new Random(seed);
    this.rest = graph;
  }

  async step(weights: Float64Array): Promise<boolean> {
    const { values, pace } = this;
    let warned = false;
    for (let variable = 0; variable < values.length; variable++) {
      const bias = weights[3 * variable] - weights[3 * variable + 1];
      if (bias === 0 || values[variable] !== FREE) continue;
      values[variable] = bias > 0 ? TRUE : FALSE;
      warned = true;
    }
    if (!warned) await pace.finish(fixOnePerPart(this.rest, values, this.random));
    this.free = values.reduce((free, value) => free + Number(value === FREE), 0);
    this.rest = await simplify(this.graph, values, pace);
    return this.rest.clauses === 0 || this.rest.shortest > 0;
  }
}

export async function* warningDecimation(run: Run, graph: FactorGraph): Steps {
  const forest = (await asForest(graph, run.budget)) !== undefined;
  await run.engines.open(graph.literals.length);
  const schedule = run.engines.scheduleFor(forest);
  const sweeps = forest ? graph.clauses + 2 : LOOPY_SWEEPS;
  const convergence = { tolerance: WARNING_TOLERANCE, sweeps, schedule, damping: 0 };
  async function* recipe(attempt: Attempt<FormulaEngine>): Steps {
    const stepper = new WarningStepper(graph, run.seeds.next(), run.budget);
    const { ending } = yield* decimateStepwise(attempt, stepper, {
      convergence,
      unconverged: "stop",
      trivialBelow: 0,
    });
    if (ending === "complete") return { status: "sat", values: stepper.values };
    return ending === "no-convergence" ? NO_CONVERGENCE : GAVE_UP;
  }
  let outcome: Outcome = GAVE_UP;
  for (let index = 0; index < ATTEMPTS && outcome.status === "unknown"; index++) {
    outcome = yield* attemptOnce(run, formulaSubject(run, graph, WP, schedule), recipe);
    // A contradiction on a forest is a proof. Unit propagation repeats the proof, so that it rests on no engine.
    if (
      forest &&
      outcome.status === "unknown" &&
      !(await UnitPropagation.start(graph, run.budget)).consistent
    )
      return { status: "unsat" };
  }
  return outcome;
}
