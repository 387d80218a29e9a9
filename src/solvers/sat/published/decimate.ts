import { reserveHeap } from "#platform";
import { assert } from "../../../base/assert.js";
import { firstViolated, FREE, isComplete, literalsOf, MODEL_BYTES } from "../../../problem/cnf/assignment.js";
import type { Assignment } from "../../../problem/cnf/assignment.js";
import { buildFactorGraph } from "../../../problem/cnf/factor-graph.js";
import { checkFormula, refuseCubes, refuseXors } from "../../../problem/cnf/formula.js";
import type { Formula } from "../../../problem/cnf/formula.js";
import { residualFormula } from "../../../problem/cnf/residual.js";
import { answerOf, conclude } from "../../../search/answer.js";
import type { Conclusion } from "../../../search/answer.js";
import { Run } from "../../../search/run.js";
import type { RunSummary } from "../../../search/types.js";
import type { Economies } from "../../problem-kind.js";
import { decimateExactly } from "./recipe.js";
import { settingsOf } from "./settings.js";
import type { DecimateOptions } from "./settings.js";

export interface DecimateResult extends Omit<RunSummary, "strategy"> {
  /** "unsat" means that the formula's own unit clauses conflict. A contradiction after a step proves nothing. */
  readonly status: "sat" | "unsat" | "unknown";
  /** How the attempt ended. "trivial" means that the messages became trivial, and there was no walk or the walk gave up. */
  readonly outcome: "solved" | "trivial" | "contradiction" | "no-convergence" | "stopped";
  /** The number of variables that the decimation left fixed, including those that unit clauses forced. */
  readonly fixed: number;
  /** Under SP: Σ in nats for the whole formula before the first step, if the surveys converged. */
  readonly complexity?: number;
  /** Under SP: the last Σ before the surveys became trivial, if they did, and were not so from the start. */
  readonly residualComplexity?: number;
  /** One DIMACS literal for each variable, in order. The model has been checked against the formula. */
  readonly model?: number[];
  /** On request: what the decimation left of the formula, with its fixed literals as unit clauses. */
  readonly residual?: Formula;
}

function outcomeOf({ outcome, findings: { ending } }: Conclusion): DecimateResult["outcome"] {
  if (outcome.status === "sat") return "solved";
  const stopped =
    outcome.status === "unknown" && (outcome.reason === "time" || outcome.reason === "interrupted");
  return stopped || ending === undefined || ending === "complete" ? "stopped" : ending;
}

function countFixed(values: Assignment = new Uint8Array(0)): number {
  let count = 0;
  for (let variable = 0; variable < values.length; variable++) if (values[variable] !== FREE) count++;
  return count;
}

/**
 * Makes one attempt to solve a formula by decimation, with exactly the settings given, and reports how it ended. The
 * presets are the published algorithms. To solve a formula by any means, use `solve`.
 */
export function decimate(formula: Formula, options: DecimateOptions = {}): Promise<DecimateResult> {
  return decimateWith(formula, options);
}

/** As `decimate`, for a caller that may not need the model listed. */
export async function decimateWith(
  formula: Formula,
  options: DecimateOptions,
  { listsModel = () => true }: Economies = {},
): Promise<DecimateResult> {
  checkFormula(formula);
  refuseCubes(formula, "decimate");
  refuseXors(formula, "decimate");
  const settings = settingsOf(options);
  const run = new Run(options);
  const conclusion = await conclude(run, async function* () {
    await run.engines.open(0);
    return yield* decimateExactly(run, await buildFactorGraph(formula, run.budget), settings);
  });
  const answer = answerOf(conclusion, (found) => {
    const values = new Uint8Array(found);
    assert(
      isComplete(values) && firstViolated(formula, values) < 0,
      "a decimation gave an assignment that is no model",
    );
    if (!listsModel(values.length)) return { model: [] };
    reserveHeap(MODEL_BYTES * values.length);
    return { model: literalsOf(values) };
  });
  const { status, engine, engineReason, adapter, seed, stats } = answer;
  const { fixed, complexity, residualComplexity } = conclusion.findings;
  return {
    status,
    outcome: outcomeOf(conclusion),
    fixed: countFixed(fixed),
    complexity,
    residualComplexity,
    model: answer.status === "sat" ? answer.model : undefined,
    residual: options.residual
      ? await residualFormula(formula, fixed ?? new Uint8Array(formula.variables))
      : undefined,
    engine,
    engineReason,
    adapter,
    seed,
    stats,
  };
}
