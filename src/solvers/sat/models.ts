// Lists all models, by a walk over the binary tree of the shown variables' values. Each model gives a whole path
// through the tree, and the next model lies under the deepest other branch that has a model. No clause is added to
// block a model, so memory does not grow with the number of models.
import { reserveHeap } from "#platform";
import { CavityError, explainMemory } from "../../base/errors.js";
import { optionError } from "../../base/options.js";
import { readDirectives } from "../../formats/directives.js";
import { FALSE, listLiterals, MODEL_BYTES } from "../../problem/cnf/assignment.js";
import { toDimacs } from "../../problem/cnf/factor-graph.js";
import { checkFormula, listedIn, refuseCubes } from "../../problem/cnf/formula.js";
import type { Formula } from "../../problem/cnf/formula.js";
import { EXPLANATIONS } from "../../search/answer.js";
import type { Steps } from "../../search/method.js";
import type { Failure, Findings } from "../../search/outcome.js";
import { Run } from "../../search/run.js";
import { checkSolveOptions, prepare, warnOfIdleOptions } from "./solve.js";
import type { SolveOptions } from "./types.js";

export interface ModelsOptions extends Omit<SolveOptions, "onProof" | "residual"> {
  /** The variables to project on, in place of those that the formula's file shows. */
  readonly show?: readonly number[];
}

/**
 * How the list ends: there is no further model, or the strategy cannot tell. `failed` is given if there was no model at
 * all.
 */
type EndOfModels = { readonly status: "unsat"; readonly failed?: number[] } | Failure;

/** Steps that also yield models. */
export type Listing = AsyncGenerator<number[] | number | Findings, EndOfModels>;

/** Hands each model to `take` until that returns false, which counts as "sat", or until the list ends. */
export async function* takeModels(
  listing: Listing,
  take: (model: number[]) => boolean | Promise<boolean>,
  onEnd?: (end: EndOfModels) => void,
): Steps {
  for (;;) {
    const { done, value } = await listing.next();
    if (done) {
      onEnd?.(value);
      return value.status === "unsat" ? { status: "unsat" } : value;
    }
    if (!Array.isArray(value)) yield value;
    else if (!(await take(value))) return { status: "sat", values: new Uint8Array(0) };
  }
}

export async function* modelsIn(run: Run<SolveOptions>, formula: Formula, show?: readonly number[]): Listing {
  refuseCubes(formula, "listing models");
  warnOfIdleOptions(run.options);
  const listed = show
    ? listedIn("show", show, formula.variables, true).sort((a, b) => a - b)
    : (await readDirectives(formula, run.budget, { weights: false, onWarning: run.options.onWarning })).shown;
  reserveHeap(2 * MODEL_BYTES * formula.variables);
  const { solver, checked } = await prepare(run, formula, false);
  const assumed = solver.assumptions.length;
  // Shape [shown]: 1 where the path is already on its second branch.
  const turned = new Uint8Array(listed?.length ?? formula.variables);

  let outcome = yield* solver.solve();
  if (outcome.status === "unsat")
    return {
      status: "unsat",
      failed: run.options.assumptions && solver.failedAmong(outcome, assumed).map(toDimacs),
    };
  while (outcome.status !== "unknown") {
    let depth = solver.assumptions.length - assumed;
    if (outcome.status === "sat") {
      const values = await checked(outcome.values);
      const literalAt = (place: number): number => {
        const variable = listed ? listed[place] - 1 : place;
        return 2 * variable + +(values[variable] === FALSE);
      };
      yield (
        listed?.map((_, place) => toDimacs(literalAt(place))) ??
        (await run.budget.finish(listLiterals(values)))
      );
      turned.fill(0, depth);
      await run.budget.forEach(turned.length - depth, () => solver.assume(literalAt(depth++)));
    }
    while (depth > 0 && turned[depth - 1]) depth--;
    if (depth === 0) return { status: "unsat" };
    const literal = solver.assumptions[assumed + --depth];
    solver.retract(assumed + depth);
    solver.assume(literal ^ 1);
    turned[depth] = 1;
    await run.budget.yield();
    outcome = yield* solver.solve();
  }
  return outcome;
}

/**
 * Each model once, as DIMACS literals in the order of the variables, and over the shown variables if there are any. A
 * model is looked for only when it is asked for. If the list ends before it is complete, the error has the code
 * "stopped".
 */
export async function* models(formula: Formula, options: ModelsOptions = {}): AsyncGenerator<number[], void> {
  checkFormula(formula);
  const { show, ...others } = Object(options) as ModelsOptions & SolveOptions;
  checkSolveOptions(others);
  if (others.onProof || others.residual)
    throw optionError(
      others.residual ? "residual" : "onProof",
      "a list of models has no proof or residual formula",
    );
  const run = new Run(others);
  try {
    const listing = modelsIn(run, formula, show);
    let next = await listing.next();
    for (; !next.done; next = await listing.next()) if (Array.isArray(next.value)) yield next.value;
    if (next.value.status === "unknown")
      throw new CavityError("stopped", `there may be more models: ${EXPLANATIONS[next.value.reason]}`);
  } catch (error) {
    throw explainMemory(error);
  } finally {
    run.engines.close();
  }
}
