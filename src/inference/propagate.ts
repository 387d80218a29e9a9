// Brings a formula's messages to a fixed point, for marginals and counts. An engine does the sweeps. If the engine's
// floor or precision has decided a figure, BP is run again on the host in logarithms, on a forest or under the engine
// `auto`. Any other such result is marked as unresolved.
import type { EngineName, Values } from "../engine/engine.js";
import { withEngine } from "../engine/engine-source.js";
import { isBeliefRule, traitsOf } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import { inwardAndOutward } from "../problem/cnf/forest.js";
import type { Forest } from "../problem/cnf/forest.js";
import { UnitPropagation } from "../problem/cnf/unit-propagation.js";
import { BASIC_OBJECTS, propagator, RUN_OPTIONS } from "../search/run.js";
import type { Run } from "../search/run.js";
import { converge } from "../search/stages/converge.js";
import type { RunOptions } from "../search/types.js";
import { failedIn } from "./exact/exact.js";
import { LogBeliefs } from "./log-beliefs.js";
import { noModel, QUESTION_OBJECTS } from "./question.js";
import type { Question, QuestionOptions } from "./question.js";
import { beliefsFrom, firstUnresolved, hasTinyMessage, warnedBothWays } from "./readout.js";
import type { Beliefs } from "./readout.js";

export interface PropagateOptions extends Omit<RunOptions, "onStep" | "onSnapshot">, QuestionOptions {
  /** Give up after this many sweeps. */
  readonly sweeps?: number;
  /** Converged once no message moves by this much in a sweep. */
  readonly tolerance?: number;
}

export const PROPAGATE_OPTIONS = ["exact", ...RUN_OPTIONS, "sweeps", "tolerance"] as const;
export const PROPAGATE_OBJECTS = [...BASIC_OBJECTS, ...QUESTION_OBJECTS] as const;

interface Contradiction {
  /** The variable that is forced both ways. Absent for an empty clause, or within an XOR. */
  readonly variable?: number;
  /** Whether the contradiction proves that the formula has no model. Warnings on a graph with cycles prove nothing. */
  readonly proven: boolean;
  readonly message: string;
}

/** How the messages fared. */
export interface Propagation {
  readonly converged: boolean;
  readonly sweeps: number;
  /** What to try, if the messages did not converge. */
  readonly advice?: string;
  /** Present if the engine's floor has decided some figure. The messages then count as not converged. */
  readonly unresolved?: true;
  readonly contradiction?: Contradiction;
  /** If the assumptions are proved to leave no model: some assumptions that cannot hold together. */
  readonly failed?: number[];
  /** Whether the factor graph has no cycle, so that converged messages are exact. */
  readonly forest: boolean;
  readonly engine: EngineName;
  /** Why that engine was chosen. The wording may change. */
  readonly engineReason: string;
}

export const LOOPY_SWEEPS = 1000;
export const LOOPY_TOLERANCE = 1e-5;
/** On a forest messages stop changing altogether, but for rounding. */
const FOREST_TOLERANCE = { reference: 1e-13, cpu: 5e-7, gpu: 5e-7 };
/** The damping of BP in logarithms, unless the caller gives one. Not fitted. */
const LOG_DAMPING = 0.25;

function contradictionAt(index: number, proven: boolean, question: Question): Contradiction {
  if (index < 0) return { proven, message: "the formula has an empty clause, so it has no model" };
  const meaning = proven
    ? `so the formula has ${noModel(question)}`
    : "which proves nothing on a graph with cycles";
  if (index >= question.variables) return { proven, message: `an xor is forced both ways, ${meaning}` };
  return { variable: index + 1, proven, message: `variable ${index + 1} is forced both ways, ${meaning}` };
}

function adviceFor(rule: Rule, sweeps: number, maxChange: number): string {
  const remedy = traitsOf(rule).discrete
    ? "another --seed or --schedule sequential"
    : `${isBeliefRule(rule) ? "--exact, " : ""}more --sweeps, more --damping, or pmp with a --sigma above 0`;
  return `no convergence after ${sweeps} sweeps, with messages still moving by ${maxChange.toPrecision(2)}; try ${remedy}`;
}

/** The state in which the sweeps have ended. */
interface FixedPoint {
  readonly summary: Propagation;
  /** Shape [edges]: 1 − η. */
  readonly messages: Float64Array;
  /** The values that unit clauses force. */
  readonly values: Values;
  /** Φ, where the rule has one. */
  readonly freeEntropy?: number;
  beliefs(this: void): Promise<Beliefs>;
}

async function onEngine(
  run: Run<PropagateOptions>,
  question: Question,
  graph: FactorGraph,
  rule: Rule,
  forest: boolean,
): Promise<FixedPoint> {
  const { engines, options } = run;
  const { discrete, hasFreeEntropy } = traitsOf(rule);
  await engines.open(forest ? 0 : graph.literals.length);
  const schedule = engines.scheduleFor(forest && !options.damping);
  // Messages have a floor, so a variable's many other clauses could outweigh a unit clause. The values that unit
  // clauses force are therefore fixed outright.
  const { units, consistent } = await UnitPropagation.start(graph, run.budget);
  const values = new Uint32Array(graph.variables);
  if (consistent && hasFreeEntropy) values.set(units.assignment);

  return withEngine(propagator(run, graph, rule, schedule), async (engine) => {
    await engine.writeValues(values);
    const {
      converged,
      totalSweeps: sweeps,
      maxChange,
    } = await converge(run, engine, {
      tolerance: options.tolerance ?? (forest ? FOREST_TOLERANCE[engine.name] : LOOPY_TOLERANCE),
      sweeps: options.sweeps ?? LOOPY_SWEEPS + (forest ? graph.clauses : 0),
      damping: options.damping ?? (discrete || forest ? 0 : undefined),
      schedule,
    });
    const messages = await engine.readMessages();
    const warned = discrete && converged ? warnedBothWays(graph, messages) : undefined;
    const culprit = warned ?? (consistent ? undefined : units.conflict);
    const contradiction = culprit === undefined ? undefined : contradictionAt(culprit, !consistent, question);
    const advice = converged ? undefined : adviceFor(rule, sweeps, maxChange);
    const measured =
      hasFreeEntropy && consistent ? await engine.run({ sweeps: 0, damping: 0, measure: true }) : undefined;
    return {
      summary: {
        converged,
        sweeps,
        advice,
        contradiction,
        forest,
        engine: engine.name,
        engineReason: engines.reasonFor(engine.name),
      },
      messages,
      values,
      freeEntropy: measured?.freeEntropy,
      beliefs: () => beliefsFrom(graph, rule, messages, values, run.budget),
    };
  });
}

/** BP once more, in logarithms. */
async function inLogarithms(
  run: Run<PropagateOptions>,
  graph: FactorGraph,
  rule: Rule,
  { summary, values }: FixedPoint,
  forest?: Forest,
): Promise<FixedPoint> {
  const { damping = LOG_DAMPING, tolerance = LOOPY_TOLERANCE, sweeps: most = LOOPY_SWEEPS } = run.options;
  const beliefs = new LogBeliefs(graph, values);
  let [sweeps, change] = [0, forest ? -Infinity : Infinity];
  if (forest) await beliefs.sweep(0, run.budget, inwardAndOutward(forest));
  for (; change >= tolerance && sweeps < most; sweeps++) change = await beliefs.sweep(damping, run.budget);
  const { diverged } = beliefs;
  const converged = change < tolerance && !diverged;
  const advice = diverged
    ? "no convergence: messages grow certain without bound and contradict each other; try --exact"
    : converged
      ? undefined
      : adviceFor(rule, sweeps, change);
  return {
    summary: { ...summary, converged, advice, sweeps: summary.sweeps + sweeps },
    messages: beliefs.logs.map(Math.exp),
    values,
    freeEntropy: await beliefs.freeEntropy(run.budget),
    beliefs: () => Promise.resolve(beliefs),
  };
}

/**
 * If an engine's floor or precision shows in the figures, runs BP again in logarithms, or else marks the result as
 * unresolved.
 */
async function resolved(
  run: Run<PropagateOptions>,
  graph: FactorGraph,
  rule: Rule,
  point: FixedPoint,
  forest?: Forest,
): Promise<FixedPoint> {
  const { summary, messages, values } = point;
  const { engine = "auto", onWarning } = run.options;
  if (!summary.converged || point.freeEntropy === undefined) return point;
  const tiny = hasTinyMessage(graph, messages, values);
  const beliefs = isBeliefRule(rule);
  if (beliefs && forest && engine === "auto")
    return tiny || summary.engine !== "reference" ? inLogarithms(run, graph, rule, point, forest) : point;
  const variable = tiny ? await firstUnresolved(graph, rule, messages, values, run.budget) : undefined;
  if (variable === undefined)
    return beliefs && forest && tiny ? inLogarithms(run, graph, rule, point, forest) : point;

  const fault = `the ${summary.engine} engine's figures are unresolved: at variable ${variable + 1}, odds meet that are beyond its floor`;
  if (beliefs && forest) onWarning?.(`${fault}; they are replaced by an exact pass in logarithms`);
  if (beliefs && (forest || engine === "auto")) return inLogarithms(run, graph, rule, point, forest);
  const advice = `${fault}; try ${beliefs ? "--engine auto or --exact" : "--engine reference"}`;
  return { ...point, summary: { ...summary, converged: false, unresolved: true, advice } };
}

/** Passes messages to their fixed point. `forest` is given if the graph has no cycle. */
export async function propagate(
  run: Run<PropagateOptions>,
  question: Question,
  rule: Rule,
  forest?: Forest,
): Promise<FixedPoint> {
  const { weights } = question;
  const graph = { ...question.graph, fields: weights?.logs };
  if (question.hasXors && !forest)
    run.options.onWarning?.(
      "messages see each xor as clauses with short cycles, so their figures can be far off",
    );
  const point = await resolved(
    run,
    graph,
    rule,
    await onEngine(run, question, graph, rule, forest !== undefined),
    forest,
  );
  const { summary, freeEntropy, values } = point;
  if (summary.contradiction?.proven)
    return { ...point, summary: { ...summary, failed: await failedIn(run, question) } };
  return {
    ...point,
    freeEntropy: freeEntropy === undefined ? undefined : freeEntropy + (weights?.logScale(values) ?? 0),
  };
}
