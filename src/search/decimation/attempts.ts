// The one driver of decimation, for every problem: judge the first messages, decimate, finish, and after a failure
// try again more slowly.
import { Random } from "../../base/random.js";
import { Damping } from "../../engine/damping.js";
import { ANY_SUPPORT } from "../../engine/engine.js";
import type { Engine, Schedule, Values } from "../../engine/engine.js";
import { isSurveyRule } from "../../engine/rule.js";
import type { Rule } from "../../engine/rule.js";
import { PRIORITY, withPriority } from "../method.js";
import type { Steps } from "../method.js";
import { reinforce } from "../reinforcement.js";
import { GAVE_UP } from "../run.js";
import type { Failure, Outcome, Run } from "../run.js";
import { Decimator, FIRST_BATCHES } from "./decimator.js";
import type { DecimationParameters, StageParameters } from "./parameters.js";
import { settingsFor } from "./steps.js";
import type { Conditions } from "./steps.js";

/** The attempts of a strategy that runs by itself. */
export const ATTEMPTS_ALONE = 4;
/** The priority of a second attempt. It falls as the square of the failures. */
const RETRY_PRIORITY = PRIORITY.high / 4;
/** How far below 0 the Σ of a problem that still has solutions may lie. It varies with the root of the size. */
export const COMPLEXITY_MARGIN = { fixed: 2, perRoot: 0.5 };

/** A decimation makes about 1/s full sweeps, where s is its step size with this share of the variables free. */
const TYPICAL_FREE = 0.9;

/** What an attempt leaves to the finish. */
export interface Decimated {
  /** The values when the messages became trivial. */
  readonly values: Values;
  /** The same and more, if the attempt went on at a lower ρ. These may violate a few constraints. */
  readonly relaxedValues?: Values;
  readonly biases: ArrayLike<number>;
  /** Whether the biases have been reinforced until they stand for an assignment, with no value fixed. */
  readonly reinforced?: boolean;
  readonly edgeUpdates: number;
  readonly slowdown: number;
}

/** What a problem gives the driver. */
export interface Decimation {
  readonly variables: number;
  /** The variables in a constraint, on average. */
  readonly meanLength: number;
  readonly parameters: DecimationParameters;
  readonly rule: Rule;
  /** Whether it takes the plain steps, which release no variable. */
  readonly plain?: boolean;
  /** Whether it goes on at a lower ρ once the surveys are trivial: always, or unless they were so from the start. */
  readonly relaxes?: "unless-easy" | "always";
  /** Whether an attempt reinforces the surveys: in place of decimating, or before that where the complexity suits it. */
  readonly reinforces?: "only" | "first";
  /** Whether the portfolio also has a local search. Then an attempt that fixes nothing skips its own finish. */
  readonly sharesWithWalk?: boolean;
  createEngine(): Promise<Engine>;
  /** Whether the problem disposes of its engine itself, so as to use it again. */
  readonly keepsEngine?: boolean;
  /** That of the engine last made. */
  schedule(): Schedule;
  /** From the fixed values to an answer. Unless it is kept, the engine is gone by then, so that the two never share memory. */
  finish(decimated: Decimated): Steps;
}

const NEGATIVE = { status: "unknown", reason: "negative-complexity" } as const;
/** The attempt must begin again, on the device that the run has just taken. */
const MOVED = Symbol("moved");
const NO_CONVERGENCE = { status: "unknown", reason: "no-convergence" } as const;

/** Chooses the steps from the first messages' relative complexity, which is infinite for other messages than surveys. */
function chooseSteps(
  run: Run,
  problem: Decimation,
  relativeComplexity: number,
  attemptSlowdown: number,
): { stage: StageParameters; conditions: Conditions } {
  const { variables, meanLength, parameters } = problem;
  const { plain, slowdown: limits } = parameters;
  const draw = new Random(run.nextSeed()).next();
  const common = { variables, meanLength, flooding: problem.schedule() === "flooding" };
  if (plain && problem.plain) return { stage: plain, conditions: { ...common, slowdown: attemptSlowdown } };

  const initial = Math.min(
    limits.mostInitial,
    limits.belowComplexity / Math.max(relativeComplexity, Number.EPSILON),
  );
  const slowdown = attemptSlowdown * Math.max(1, initial);
  const pace = slowdown > limits.most ? { slowdown: limits.most * (1 - draw / 2), draw } : { slowdown };
  return {
    stage: parameters.backtracking,
    conditions: { ...common, ...pace, slowedByComplexity: attemptSlowdown === 1 && initial > 1 },
  };
}

/** `slowdown` is the one that the complexity alone asks for. */
function reinforcementFor(
  { parameters: { reinforcement }, reinforces }: Decimation,
  slowdown: number,
): DecimationParameters["reinforcement"] {
  const suits =
    reinforcement && slowdown > reinforcement.slowdowns[0] && slowdown <= reinforcement.slowdowns[1];
  return reinforces === "only" || (reinforces === "first" && suits) ? reinforcement : undefined;
}

/** Fixes variables for as long as the messages lead. Gives nothing where they never did, and a walk can take over. */
async function* fixVariables(
  run: Run,
  problem: Decimation,
  engine: Engine,
  slowdown: number,
): Steps<Decimated | Failure | typeof MOVED | undefined> {
  const { variables, meanLength, parameters, rule } = problem;
  const { relaxed, finishAfterFailure } = parameters;
  const updatesBefore = run.counts.edgeUpdates;
  const schedule = problem.schedule();
  const kind = schedule === "flooding" ? "flooding" : "otherwise";
  const damping = new Damping(run.options.damping, schedule, parameters.leastDamping?.[kind]);
  const decimator = new Decimator(run, engine, rule, damping);
  const surveys = isSurveyRule(rule) && parameters.backtracking.measured;
  const leastComplexity = surveys
    ? -COMPLEXITY_MARGIN.fixed - COMPLEXITY_MARGIN.perRoot * Math.sqrt(variables)
    : -Infinity;

  const first = yield* decimator.firstMessages(parameters.backtracking, leastComplexity);
  const { fixedPoint, sweeps } = first;
  if (surveys) run.firstComplexity ??= first.report.freeEntropy;
  const tooNegative = fixedPoint !== "trivial" && first.report.freeEntropy < leastComplexity;
  const report =
    fixedPoint === "symmetric" && !tooNegative
      ? yield* decimator.breakSymmetry(parameters.backtracking, first.report)
      : first.report;
  const scale = parameters.complexityPerLiteral ** (meanLength - 3) * Math.max(report.biasSum, 1);
  const relativeComplexity = surveys && fixedPoint !== "trivial" ? report.freeEntropy / scale : Infinity;
  const { stage, conditions } = chooseSteps(run, problem, relativeComplexity, slowdown);
  if (tooNegative) return variables >= parameters.complexityFrom ? NEGATIVE : GAVE_UP;
  if (fixedPoint === "unconverged" && !finishAfterFailure) return NO_CONVERGENCE;

  // On a device, steering costs a readback every few sweeps, where decimation needs none.
  const mayLead = fixedPoint === "converged" && engine.name !== "gpu";
  const reinforcement = reinforcementFor(problem, mayLead ? conditions.slowdown / slowdown : 1);
  if (reinforcement) {
    if (await run.engines.reconsider(engine.workPerEdge * reinforcement.sweeps * conditions.slowdown))
      return MOVED;
    yield* reinforce(run, engine, {
      parameters: reinforcement,
      slowdown: conditions.slowdown,
      damping: run.options.damping ?? Math.max(reinforcement.leastDamping[kind], damping.value),
      neutral: 0,
      variables,
    });
    const edgeUpdates = run.counts.edgeUpdates - updatesBefore;
    return {
      values: await engine.readValues(),
      biases: await engine.readBiases(),
      reinforced: true,
      edgeUpdates,
      slowdown,
    };
  }

  let end = fixedPoint === "trivial" ? report : undefined;
  if (fixedPoint === "converged" || fixedPoint === "symmetric") {
    const { step } = settingsFor(
      stage,
      conditions,
      TYPICAL_FREE * report.free,
      surveys ? report.freeEntropy : undefined,
    );
    if (await run.engines.reconsider(engine.workPerEdge / step.size)) return MOVED;
    end = yield* decimator.decimate(stage, conditions, report);
  }
  // Surveys that vanish in the first two batches mean a problem so easy that local search needs no help.
  const easy = fixedPoint === "trivial" && sweeps <= FIRST_BATCHES[0] + FIRST_BATCHES[1];
  const relaxes = problem.relaxes === "always" || (problem.relaxes === "unless-easy" && !easy);
  if (!end && !finishAfterFailure)
    return relativeComplexity < 0 && variables >= parameters.conclusiveFrom ? NEGATIVE : GAVE_UP;
  const pays =
    end &&
    relaxed &&
    end.free > 0 &&
    (engine.name === "gpu" ||
      end.free > Math.min(relaxed.aboveFree.share * variables, relaxed.aboveFree.count));
  const relaxing = relaxes && pays ? relaxed : undefined;
  if (problem.sharesWithWalk && !relaxing && (end ?? report).free === variables && fixedPoint !== "converged")
    return undefined;
  const values = await engine.readValues();
  if (relaxing) {
    await engine.dropSatisfied(ANY_SUPPORT);
    const start = yield* decimator.relax(relaxing.rho, relaxing.sweeps, relaxing.steps);
    const stepSize = relaxing.steps.stepSize * (relaxing.stepFollowsFree ? start.free / variables : 1);
    yield* decimator.decimate({ ...relaxing.steps, stepSize }, conditions, start);
  }
  return {
    values,
    relaxedValues: relaxing && (await engine.readValues()),
    biases: await engine.readBiases(),
    edgeUpdates: run.counts.edgeUpdates - updatesBefore,
    slowdown,
  };
}

async function* attempt(run: Run, problem: Decimation, slowdown: number): Steps<Outcome | undefined> {
  const { strategy } = run;
  const engine = await problem.createEngine();
  let decimated;
  try {
    decimated = yield* fixVariables(run, problem, engine, slowdown);
  } finally {
    if (!problem.keepsEngine) await engine.dispose();
  }
  if (decimated === MOVED) return yield* attempt(run, problem, slowdown);
  if (!decimated || !("values" in decimated)) return decimated;
  const outcome = yield* problem.finish(decimated);
  if (outcome.status !== "unknown" || !decimated.reinforced || problem.reinforces === "only") return outcome;
  run.strategy = strategy;
  return yield* attempt(run, { ...problem, reinforces: undefined }, slowdown);
}

/** Up to `attempts` attempts, each slower than the last, for as long as too large a step may be why they fail. */
export async function* retry(
  attempts: number,
  attemptAfter: (failures: number) => Steps<Outcome | undefined>,
): Steps {
  for (let failures = 0; failures < attempts; failures++) {
    const steps = attemptAfter(failures);
    const outcome = yield* failures === 0 ? steps : withPriority(RETRY_PRIORITY / failures ** 2, steps);
    if (outcome?.status !== "unknown" || outcome.reason !== "gave-up") return outcome ?? GAVE_UP;
  }
  return GAVE_UP;
}

export function decimation(run: Run, problem: Decimation, attempts: number, firstSlowdown = 1): Steps {
  const { perFailure, most } = problem.parameters.slowdown;
  return retry(attempts, (failures) =>
    attempt(run, problem, Math.min(perFailure * most, firstSlowdown * perFailure ** failures)),
  );
}
