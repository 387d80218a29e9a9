import { checkOptions } from "../core/options.js";
import type { Rule } from "../engine/engine.js";
import { checkEngineOptions } from "../engine/engine-source.js";
import { firstViolated, literalsOf } from "../problem/assignment.js";
import { buildFactorGraph, lengthRange } from "../problem/factor-graph.js";
import type { FactorGraph } from "../problem/factor-graph.js";
import { checkFormula } from "../problem/formula.js";
import type { Formula } from "../problem/formula.js";
import { startWalk, walkFor } from "./local-search.js";
import { GAVE_UP, Run, RUN_OBJECTS, RUN_OPTIONS } from "./run.js";
import type { Outcome } from "./run.js";
import { attemptDecimation, escalate } from "./surveys.js";
import type { SolveOptions, SolveResult, Strategy } from "./types.js";
import { completeAssignment } from "./walk.js";

export const SOLVE_OPTIONS = ["strategy", "rho", "sigma", ...RUN_OPTIONS] as const;

type SolveRun = Run<SolveOptions>;

function ruleOf({ options }: SolveRun): Rule {
  return { warnings: false, rho: options.rho ?? 1, sigma: options.sigma ?? 0 };
}

async function walk(run: SolveRun, graph: FactorGraph): Promise<Outcome> {
  const values = completeAssignment(new Uint8Array(graph.variables), undefined, run.nextSeed());
  const solved = await walkFor(
    run,
    await startWalk(run, graph, values),
    30 * graph.literals.length ** 2 + 1000,
  );
  return solved ? { status: "sat", values } : GAVE_UP;
}

async function auto(run: SolveRun, graph: FactorGraph): Promise<Outcome> {
  if (graph.variables > 10_000) return escalate(run, graph, "auto", ruleOf(run), Number(process.env.AT ?? 6));
  for (let round = 0; round < 4; round++) {
    const outcome = await attemptDecimation(run, graph, {
      strategy: "auto",
      rule: ruleOf(run),
      care: 2 ** round,
    });
    if (outcome.status === "sat") return outcome;
  }
  run.strategy = "walk";
  return walk(run, graph);
}

const STRATEGIES: Record<Strategy, (run: SolveRun, graph: FactorGraph) => Promise<Outcome>> = {
  auto,
  sid: (run, graph) => escalate(run, graph, "sid", ruleOf(run), 3),
  bsp: (run, graph) => escalate(run, graph, "bsp", ruleOf(run), 4),
  walk,
};

export function checkSolveOptions(options: SolveOptions): void {
  checkOptions(options, SOLVE_OPTIONS, RUN_OBJECTS);
  checkEngineOptions(options);
}

/**
 * Looks for a model of a formula. "sat" comes with a model that has been checked, and "unsat" only after a
 * complete search. The time limit and the signal give "unknown", not an error.
 */
export async function solve(formula: Formula, options: SolveOptions = {}): Promise<SolveResult> {
  checkFormula(formula);
  checkSolveOptions(options);
  const run = new Run(options);
  const strategy = (run.strategy = options.strategy ?? "auto");
  const work = async (): Promise<Outcome> => {
    await run.engines.open(0);
    const graph = await buildFactorGraph(formula, run.pace);
    if (graph.clauses > 0 && lengthRange(graph).shortest === 0) return { status: "unsat" };
    return STRATEGIES[strategy](run, graph);
  };
  return run.conduct(work, (values) => {
    const model = literalsOf(values);
    if (model.length !== formula.variables || firstViolated(formula, values) >= 0) {
      throw new Error(
        `the ${run.strategy} strategy gave an assignment that is no model; please report this fault`,
      );
    }
    return { model };
  });
}
