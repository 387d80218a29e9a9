import { Damping } from "../../engine/damping.js";
import type { Engine, Report, Schedule } from "../../engine/engine.js";
import { decimate, firstMessages, TRIVIAL_BIAS } from "../../search/decimation/decimate.js";
import type { Plan, Recipe } from "../../search/decimation/decimate.js";
import { complexityMargin } from "../sat/parameters.js";
import type { Run } from "../../search/run.js";

export interface TokenAttempt {
  readonly variables: number;
  readonly schedule: Schedule;
  readonly care: number;
  /** Whether the engine passes SP for a colouring, which has a complexity. */
  readonly surveys: boolean;
}

/** With less, the colours take turns at being favoured everywhere, and flooding falls to the trivial point. */
export const LEAST_DAMPING = { flooding: 0.5, other: 0.25 };
/** Trivial surveys leave local search a hard graph. Decimation goes on with this ρ, which leaves it almost nothing. */
const RELAXED_RHO = 0.9;
/** The share of the free variables that a step fixes, with surveys and with other messages. */
const ADVANCE = { surveys: 0.0015, other: 0.01 };
/** A step fixes at most this share of the number that are fixed already. */
const GROWTH = 0.02;

/**
 * Backtracking decimation. In a colouring every bias starts out equal by symmetry, so the step grows from one vertex.
 * Biases that are never trivial, as with ρ below 1, are followed until every variable is fixed.
 */
function recipeFor({ variables, care, surveys }: TokenAttempt): Recipe {
  const advance = surveys ? ADVANCE.surveys : ADVANCE.other;
  const plan = ({ free }: Report): Plan => ({
    ranking: "bias",
    tolerance: 0.1,
    patience: 20,
    advance: Math.min(
      (advance / care) * (surveys ? 1 : Math.max(1, variables / (2 * free + 1))),
      (GROWTH * (variables - free)) / Math.max(1, free),
      1,
    ),
    swaps: 3,
    trivialBias: TRIVIAL_BIAS,
    leastComplexity: -complexityMargin(variables),
  });
  return { plan, measure: surveys };
}

/** Decimates as far as the messages lead. Gives the values, or why the surveys hold out no hope. */
export async function decimateTokens(
  run: Run,
  engine: Engine,
  attempt: TokenAttempt,
): Promise<Uint32Array | "negative-complexity"> {
  const damping = new Damping(
    run.options.damping,
    attempt.schedule,
    LEAST_DAMPING[attempt.schedule === "flooding" ? "flooding" : "other"],
  );
  const { verdict, report } = await firstMessages(run, engine, damping, attempt.surveys);
  if (attempt.surveys) run.firstComplexity ??= report.complexity;
  if (attempt.surveys && report.complexity < -complexityMargin(attempt.variables))
    return "negative-complexity";
  const end =
    verdict === "settled" ? await decimate(run, engine, report, recipeFor(attempt), damping) : report;
  if (attempt.surveys && verdict !== "unsettled" && typeof end !== "string" && end.free > 0) {
    await engine.tune({ rho: RELAXED_RHO });
    const relaxed = await run.sweep(engine, { sweeps: 16, damping: damping.value });
    await decimate(run, engine, relaxed, recipeFor({ ...attempt, surveys: false }), damping);
  }
  return engine.readValues();
}
