import { explainMemory } from "../base/errors.js";
import type { EngineName, Values } from "../engine/engine.js";
import { checkEngineOptions, ENGINE_OBJECTS, withEngine } from "../engine/engine-source.js";
import { traitsOf } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import { UnitPropagation } from "../problem/cnf/unit-propagation.js";
import { converge } from "../search/converge.js";
import { Run, RUN_OPTIONS } from "../search/run.js";
import type { RunOptions } from "../search/types.js";
import { checkDamping } from "./algorithm.js";
import { warnedBothWays } from "./readout.js";

export interface PropagateOptions extends Omit<RunOptions, "onStep" | "onSnapshot"> {
  /** Give up after this many sweeps. */
  readonly sweeps?: number;
  /** Converged once no message moves by this much in a sweep. */
  readonly tolerance?: number;
}

export const PROPAGATE_OPTIONS = [...RUN_OPTIONS, "sweeps", "tolerance"] as const;
export const PROPAGATE_OBJECTS = [...ENGINE_OBJECTS, "signal", "onProgress"] as const;

interface Contradiction {
  /** The variable that is forced both ways. Absent for an empty clause. */
  readonly variable?: number;
  /** Whether it shows that the formula has no model. Warnings on a graph with cycles do not. */
  readonly proven: boolean;
  readonly message: string;
}

/** How the messages fared. */
export interface Propagation {
  readonly converged: boolean;
  readonly sweeps: number;
  /** What to try, if they did not converge. */
  readonly advice?: string;
  readonly contradiction?: Contradiction;
  /** Whether the factor graph has no cycle, so that converged messages are exact. */
  readonly forest: boolean;
  readonly engine: EngineName;
}

const LOOPY_SWEEPS = 1000;
const LOOPY_TOLERANCE = 1e-5;
/** On a forest messages stop changing altogether, but for rounding. */
const FOREST_TOLERANCE = { reference: 1e-13, cpu: 5e-7, gpu: 5e-7 };

function contradictionAt(index: number, proven: boolean): Contradiction {
  if (index < 0) return { proven, message: "the formula has an empty clause, so it has no model" };
  const meaning = proven ? "so the formula has no model" : "which proves nothing on a graph with cycles";
  return { variable: index + 1, proven, message: `variable ${index + 1} is forced both ways, ${meaning}` };
}

function adviceFor(rule: Rule, sweeps: number, maxChange: number): string {
  const remedy = traitsOf(rule).discrete
    ? "another --seed or --schedule sequential"
    : "more --sweeps, more --damping, or pmp with a --sigma above 0";
  return `no convergence after ${sweeps} sweeps, with messages still moving by ${maxChange.toPrecision(2)}; try ${remedy}`;
}

/** Gives `work` a run that ends, device and all, with it. */
export async function withRun<Result>(
  options: PropagateOptions,
  rule: Rule,
  work: (run: Run<PropagateOptions>) => Promise<Result>,
): Promise<Result> {
  checkEngineOptions(options);
  checkDamping(options.damping, rule, options.schedule);
  const run = new Run(options);
  try {
    await run.engines.open(0);
    return await run.engines.withFallback(() => work(run));
  } catch (error) {
    throw explainMemory(error);
  } finally {
    run.engines.close();
  }
}

/** Passes messages to their fixed point. `freeEntropy` is Φ, where the rule has one. */
export async function propagate(
  run: Run<PropagateOptions>,
  graph: FactorGraph,
  rule: Rule,
  forest: boolean,
): Promise<{ summary: Propagation; messages: Float64Array; values: Values; freeEntropy?: number }> {
  const { engines, options } = run;
  const { discrete, hasFreeEntropy } = traitsOf(rule);
  await engines.open(forest ? 0 : graph.literals.length);
  const schedule = engines.scheduleFor(forest && !options.damping);
  // Messages have a floor, so a hub could outweigh a unit clause. What units force is therefore fixed outright.
  const { units, consistent } = await UnitPropagation.start(graph, run.pace);
  const values = new Uint32Array(graph.variables);
  if (consistent && hasFreeEntropy) values.set(units.assignment);

  return withEngine(run.createEngine(graph, rule, schedule), async (engine) => {
    await engine.writeValues(values);
    const { converged, sweeps, maxChange } = await converge(run, engine, {
      tolerance: options.tolerance ?? (forest ? FOREST_TOLERANCE[engine.name] : LOOPY_TOLERANCE),
      sweeps: options.sweeps ?? LOOPY_SWEEPS + (forest ? graph.clauses : 0),
      undamped: discrete || forest,
      schedule,
    });
    const messages = await engine.readMessages();
    const warned = discrete && converged ? warnedBothWays(graph, messages) : undefined;
    const culprit = warned ?? (consistent ? undefined : units.conflict);
    const contradiction = culprit === undefined ? undefined : contradictionAt(culprit, !consistent);
    const advice = converged ? undefined : adviceFor(rule, sweeps, maxChange);
    const measured =
      hasFreeEntropy && consistent ? await engine.run({ sweeps: 0, damping: 0, measure: true }) : undefined;
    const summary = { converged, sweeps, advice, contradiction, forest, engine: engine.name };
    return { summary, messages, values, freeEntropy: measured?.freeEntropy };
  });
}
