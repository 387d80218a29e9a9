import { reserveHeap } from "#platform";
import { checkOptions, optionError } from "../../base/options.js";
import type { Pace } from "../../base/pace.js";
import { checkEngineOptions } from "../../engine/engine-source.js";
import { pmp } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { FALSE, firstViolated, literalsOf, MODEL_BYTES } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { buildFactorGraph, turnIntoFactorGraph } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { checkFormula } from "../../problem/cnf/formula.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { residualFormula } from "../../problem/cnf/residual.js";
import { satisfiesAll, withoutUnused } from "../../problem/cnf/simplify.js";
import { Proof } from "../../search/cdcl/proof.js";
import { Run, RUN_OBJECTS, RUN_OPTIONS } from "../../search/run.js";
import type { Outcome } from "../../search/run.js";
import { PARTICULAR_OPTIONS, STRATEGIES } from "./strategies.js";
import type { SolveOptions, SolveResult } from "./types.js";

export const SOLVE_OPTIONS = ["strategy", "rho", "sigma", "biases", ...RUN_OPTIONS] as const;

const SPARSE_FROM = 100_000;

export function checkSolveOptions(options: SolveOptions): void {
  checkOptions(options, SOLVE_OPTIONS, [...RUN_OBJECTS, "residual", "timePasses", "onProof"]);
  checkEngineOptions(options);
  const { strategy = "auto", biases } = options;
  for (const name of ["residual", "timePasses"] as const)
    if (typeof (options[name] ?? false) !== "boolean")
      throw optionError(name, `${name} must be true or false`);
  for (const name of PARTICULAR_OPTIONS) {
    if (options[name] === undefined || options[name] === false) continue;
    if (!STRATEGIES[strategy].takes.includes(name)) {
      const others = Object.entries(STRATEGIES).flatMap(([other, { takes }]) =>
        takes.includes(name) ? [other] : [],
      );
      throw optionError(
        name,
        `the ${strategy} strategy does not take ${name === "onProof" ? "a proof" : name}; that is for ${others.join(", ")}`,
      );
    }
    if (biases === "none" && ["rho", "sigma", "damping", "schedule"].includes(name)) {
      throw optionError(name, `${name} has no effect where biases is none`);
    }
  }
}

/**
 * Looks for a model of a formula. "sat" comes with a model that has been checked, and "unsat" only after a
 * complete search. The time limit and the signal give "unknown", not an error.
 */
export async function solve(formula: Formula, options: SolveOptions = {}): Promise<SolveResult> {
  checkFormula(formula);
  checkSolveOptions(options);
  return solveIn(new Run(options), formula);
}

/** A formula's factor graph, and the check of a model against the formula as it was given. */
interface Prepared {
  readonly graph: FactorGraph;
  isModel(values: Assignment): boolean;
}

async function prepare(formula: Formula, spend: boolean, pace: Pace): Promise<Prepared> {
  if (!spend)
    return {
      graph: await buildFactorGraph(formula, pace),
      isModel: (values) => firstViolated(formula, values) < 0,
    };
  const { graph, asGiven } = await turnIntoFactorGraph(formula, pace);
  return { graph, isModel: (values) => satisfiesAll(asGiven, values) };
}

export function ruleOf({ strategy = "auto", rho, sigma }: SolveOptions): Rule {
  const { point } = STRATEGIES[strategy];
  return pmp(rho ?? point.rho, sigma ?? point.sigma);
}

/** As `solve`, in a run whose options have been checked. With `spend`, it may overwrite the formula to save memory. */
export async function solveIn(
  run: Run<SolveOptions>,
  formula: Formula,
  { spend = false } = {},
): Promise<SolveResult> {
  const { options } = run;
  const entry = STRATEGIES[(run.strategy = options.strategy ?? "auto")];
  const rule = ruleOf(options);
  let prepared: Prepared | undefined;
  const work = async (): Promise<Outcome> => {
    await run.engines.open(0);
    const { graph } = (prepared ??= await prepare(formula, spend && !options.residual, run.pace));
    if (graph.clauses > 0 && graph.shortest === 0) {
      if (options.onProof) new Proof(options.onProof).conclude();
      return { status: "unsat" };
    }
    // A header may declare far more variables than are used, and the strategies would allocate for them all.
    const numbered = Boolean(options.onProof ?? options.onSnapshot) || options.residual;
    if (numbered || graph.variables < Math.max(SPARSE_FROM, 10 * graph.literals.length))
      return entry.solve(run, graph, rule);
    const { graph: compact, used } = withoutUnused(graph);
    const outcome = await entry.solve(run, compact, rule);
    if (outcome.status !== "sat") return outcome;
    const values = new Uint8Array(graph.variables).fill(FALSE);
    used.forEach((variable, number) => (values[variable] = outcome.values[number]));
    return { status: "sat", values };
  };
  let result = await run.answer(work, (found) => {
    const values = new Uint8Array(found);
    reserveHeap(MODEL_BYTES * values.length);
    const model = literalsOf(values);
    if (model.length !== formula.variables || !prepared?.isModel(values)) {
      throw new Error(
        `the ${run.strategy} strategy gave an assignment that is no model; please report this fault`,
      );
    }
    return { model };
  });
  if (result.status === "unknown" && result.reason === "negative-complexity")
    result = {
      ...result,
      message: `${result.message}; maxsat finds an assignment that violates few clauses`,
    };
  if (!options.residual) return result;
  return { ...result, residual: run.decimated ? await residualFormula(formula, run.decimated) : formula };
}
