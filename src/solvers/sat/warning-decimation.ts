// Warning-inspired decimation (Braunstein, Mézard and Zecchina): let the warnings converge, fix every variable
// that has a local field, or one at random if none has, and repeat. On a forest it never errs.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { Random } from "../../base/random.js";
import type { Engine, Schedule } from "../../engine/engine.js";
import { withEngine } from "../../engine/engine-source.js";
import { WP } from "../../engine/rule.js";
import { FALSE, FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { asForest } from "../../problem/cnf/forest.js";
import { simplify } from "../../problem/cnf/simplify.js";
import { UnitPropagation } from "../../problem/cnf/unit-propagation.js";
import { converge } from "../../search/converge.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";

const ATTEMPTS = 5;
const LOOPY_SWEEPS = 200;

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

async function attempt(
  run: Run,
  engine: Engine,
  graph: FactorGraph,
  schedule: Schedule,
  sweeps: number,
): Promise<Outcome> {
  const random = new Random(run.nextSeed());
  const assignment = (run.decimated = new Uint8Array(graph.variables));
  for (;;) {
    const rest = await simplify(graph, assignment, run.pace);
    if (rest.clauses > 0 && rest.shortest === 0) return GAVE_UP;
    if (!assignment.includes(FREE)) return { status: "sat", values: assignment };
    await engine.writeValues(new Uint32Array(assignment));
    const report = await converge(run, engine, { tolerance: 0.5, sweeps, schedule, undamped: true });
    if (!report.converged) return { status: "unknown", reason: "no-convergence" };
    let warned = false;
    (await engine.readBiases()).forEach((field, variable) => {
      if (field === 0 || assignment[variable] !== FREE) return;
      assignment[variable] = field > 0 ? TRUE : FALSE;
      warned = true;
    });
    if (!warned) await run.pace.finish(fixOnePerPart(rest, assignment, random));
    run.reportStep({ ...report, free: assignment.reduce((free, value) => free + Number(value === FREE), 0) });
  }
}

export async function warningDecimation(run: Run, graph: FactorGraph): Promise<Outcome> {
  const forest = (await asForest(graph, run.pace)) !== undefined;
  await run.engines.open(graph.literals.length);
  const schedule = run.engines.scheduleFor(forest);
  const sweeps = forest ? graph.clauses + 2 : LOOPY_SWEEPS;
  let outcome: Outcome = GAVE_UP;
  for (let index = 0; index < ATTEMPTS && outcome.status === "unknown"; index++) {
    outcome = await withEngine(run.createEngine(graph, WP, schedule), (engine) =>
      attempt(run, engine, graph, schedule, sweeps),
    );
    // A contradiction on a forest is a proof. Unit propagation repeats it, so that it rests on no engine's word.
    if (forest && outcome.status === "unknown" && !(await UnitPropagation.start(graph, run.pace)).consistent)
      return { status: "unsat" };
  }
  return outcome;
}
