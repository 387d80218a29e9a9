import { Random } from "../../base/random.js";
import { Damping } from "../../engine/damping.js";
import type { Engine, Report, Rule } from "../../engine/engine.js";
import { FALSE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { withEngine } from "../../engine/engine-source.js";
import { decimate, FIRST_BATCH, firstMessages } from "../../search/decimation/decimate.js";
import { finish } from "./finish.js";
import type { Decimated } from "./finish.js";
import {
  backtrackingRecipe,
  complexityMargin,
  hasComplexity,
  plainRecipe,
  roomOf,
  ROOMY,
} from "./parameters.js";
import { GAVE_UP } from "../../search/run.js";
import type { Outcome, Run } from "../../search/run.js";
import type { Strategy } from "../../search/types.js";

/** One attempt at a formula by decimation. */
export interface Attempt {
  /** Under `auto`, the first surveys decide between `sid` and `bsp`. */
  readonly strategy: Strategy;
  readonly rule: Rule;
  /** 1 for the fastest attempt that usually works; larger for smaller steps and a longer finish. */
  readonly care: number;
  /** Whether ρ may be lowered once the surveys are trivial. */
  readonly mayRelax?: boolean;
  /** A limit on the work of the finish, besides its own patience. */
  readonly finishWork?: number;
}

/** From this many variables, surveys say something about a random formula. */
export const SURVEYS_FROM = 1000;
/** From this many, even a slightly negative complexity is believed, and a refutation is out of reach. */
export const LARGE = 10_000;

const NEGATIVE = { status: "unknown", reason: "negative-complexity" } as const;

/** An engine's values, of which a faulty device's nonsense is taken as free. */
export async function readAssignment(engine: Engine): Promise<Assignment> {
  const values = await engine.readValues();
  const assignment = new Uint8Array(values.length);
  for (let variable = 0; variable < values.length; variable++)
    assignment[variable] = values[variable] <= FALSE ? values[variable] : 0;
  return assignment;
}

/**
 * Trivial surveys on a formula that is still dense leave local search a long way to go. A little closer to BP
 * the messages still have something to say, and decimating on with them is several times faster.
 */
const RELAXED_RHO = 0.8;
const RELAXED_FROM_FREE = 0.6;

async function decimateFormula(
  run: Run,
  engine: Engine,
  graph: FactorGraph,
  attempt: Attempt,
): Promise<Decimated | Outcome> {
  const { rule, care, strategy } = attempt;
  const { variables } = graph;
  const meanLength = graph.literals.length / Math.max(1, graph.clauses);
  const { schedule } = run.engines;
  const updatesBefore = run.counts.edgeUpdates;
  const damping = new Damping(run.options.damping, schedule);
  const surveys = hasComplexity(rule) && rule.rho === 1;
  const hopeless = surveys ? -complexityMargin(variables) : -Infinity;
  const first = await firstMessages(run, engine, damping, hasComplexity(rule), hopeless);
  if (surveys) run.firstComplexity ??= first.report.complexity;
  const room = surveys ? roomOf(first.report, meanLength) : Infinity;
  if (strategy === "auto") {
    run.strategy = first.verdict === "trivial" ? "walk" : care === 1 && room > ROOMY ? "sid" : "bsp";
  }
  const conditions = {
    rule,
    variables,
    meanLength,
    care,
    schedule,
    room,
    draw: new Random(run.nextSeed()).next(),
  };
  let end: Report | string = first.report;
  if (first.verdict !== "trivial") {
    if (end.complexity < hopeless) return variables >= SURVEYS_FROM ? NEGATIVE : GAVE_UP;
    if (first.verdict === "unsettled") return { status: "unknown", reason: "no-convergence" };
    const recipe = (run.strategy === "bsp" ? backtrackingRecipe : plainRecipe)(conditions);
    end = await decimate(run, engine, end, recipe, damping);
  }
  const dense = first.verdict !== "trivial" || first.sweeps > FIRST_BATCH;
  if (attempt.mayRelax && dense && typeof end !== "string" && end.free > RELAXED_FROM_FREE * variables) {
    if (run.strategy === "walk") run.strategy = "sid";
    await engine.tune({ rho: RELAXED_RHO, ranking: "bias" });
    const relaxed = await run.sweep(engine, { sweeps: FIRST_BATCH, damping: damping.value, measure: true });
    end = await decimate(run, engine, relaxed, plainRecipe(conditions), damping);
  }
  if (typeof end === "string") return room < 0 && variables >= LARGE ? NEGATIVE : GAVE_UP;
  const edgeUpdates = run.counts.edgeUpdates - updatesBefore;
  return { fixed: await readAssignment(engine), biases: await engine.readBiases(), edgeUpdates };
}

/** Decimates, then finishes by local search. The engine is gone by then, so that the two never share memory. */
export async function attemptDecimation(run: Run, graph: FactorGraph, attempt: Attempt): Promise<Outcome> {
  run.strategy = attempt.strategy;
  const decimated = await withEngine(run.createEngine(graph, attempt.rule), (engine) =>
    decimateFormula(run, engine, graph, attempt),
  );
  if ("status" in decimated) return decimated;
  run.decimated = decimated.fixed;
  const values = await finish(run, graph, decimated, attempt.care, attempt.finishWork);
  return values ? { status: "sat", values } : GAVE_UP;
}

/** Each failure makes the next attempt this much more careful. */
export const CARE_GROWTH = 3;

/** Attempts with growing care, for as long as failure may be the fault of haste. */
export async function escalate(
  run: Run,
  graph: FactorGraph,
  strategy: Strategy,
  rule: Rule,
  attempts: number,
): Promise<Outcome> {
  for (let index = 0; index < attempts; index++) {
    const outcome = await attemptDecimation(run, graph, {
      strategy,
      rule,
      care: CARE_GROWTH ** index,
    });
    if (outcome.status !== "unknown" || outcome.reason !== "gave-up") return outcome;
  }
  return GAVE_UP;
}
