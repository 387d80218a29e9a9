// The methods that colour a graph's core.
import type { Choice } from "../../base/options.js";
import { MOST_GPU_VALUES } from "../../engine/binary-problem.js";
import { MOST_CPU_COLORS, WORK_PER_THREE_COLORS, workPerArc } from "../../engine/cpu/coloring-engine.js";
import type { Engine, Schedule } from "../../engine/engine.js";
import { workPerMessage } from "../../engine/reinforced.js";
import { SP } from "../../engine/rule.js";
import { coloringEngine } from "../../engine/token-engines.js";
import type { Encoding } from "../../problem/cnf/direct-encoding.js";
import { isTreeLike } from "../../problem/graph/clique.js";
import { encodeColoring } from "../../problem/graph/encoding.js";
import { largestDegree } from "../../problem/graph/adjacency.js";
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { cdclMethod, startSolver } from "../../search/cdcl/cdcl-method.js";
import { ATTEMPTS_ALONE, decimation } from "../../search/decimation/attempts.js";
import type { Decimation } from "../../search/decimation/attempts.js";
import { ColorWalk } from "../../search/local/color-walk.js";
import { isNearMiss } from "../../search/local/rearrangement.js";
import { WalkMethod } from "../../search/local/walk-method.js";
import { patienceFor } from "../../search/local/walker.js";
import type { Walker } from "../../search/local/walker.js";
import { PRIORITY, resumable, withPriority } from "../../search/method.js";
import type { Method } from "../../search/method.js";
import { asksForMessages } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { finishColoring } from "./finish.js";
import { COLORING_DECIMATION, COLORING_REINFORCEMENT } from "./parameters.js";
import { reinforcement } from "./reinforcement.js";

/** Messages that are not the first method save up the work of this many sweeps before they start, and of compiling. */
const SETUP_SWEEPS = 20;
const SETUP_FIXED = 5e6;
/** Once few clashes are left in a large graph, a slower reinforcement is by far the best hope. */
const AFTER_NEAR_MISS = PRIORITY.high / 4;

export function coloringSchedule(run: Run): Schedule {
  return run.engines.name === "cpu" ? run.engines.schedule : "flooding";
}

export async function surveyEngine(run: Run, graph: Adjacency, colors: number): Promise<Engine> {
  if (colors <= MOST_GPU_VALUES) await run.engines.open(graph.ends.length);
  const settings = run.engines.settings(SP, run.nextSeed(), coloringSchedule(run));
  return run.timed("propagate", () => coloringEngine(run.engines, graph, colors, settings));
}

/** `behind` says that reinforcement runs beside it. */
function surveyMethod(run: Run, graph: Adjacency, colors: number, attempts: number, behind = false): Method {
  const problem: Decimation = {
    variables: graph.variables,
    meanLength: 2,
    parameters: COLORING_DECIMATION,
    rule: SP,
    relaxes: "always",
    createEngine: () => surveyEngine(run, graph, colors),
    schedule: () => coloringSchedule(run),
    finish: ({ values, relaxedValues = values, slowdown }) =>
      finishColoring(run, { graph, colors }, relaxedValues, slowdown),
  };
  const setup =
    SETUP_SWEEPS * (colors === 3 ? WORK_PER_THREE_COLORS : workPerArc(colors)) * graph.ends.length;
  // Reinforcement colours more, and sooner. What only the surveys can give is Σ.
  const priority = (own: number): number =>
    behind ? Math.min(own, run.firstComplexity === undefined ? PRIORITY.normal : PRIORITY.low) : own;
  const steps = withPriority(priority, decimation(run, problem, attempts));
  return resumable(run, { strategy: "bsp", setup, usesHelpers: colors === 3 }, steps);
}

/** `leads` says that the graph is large and like a tree nearby, as messages assume. */
function reinforcementMethod(
  run: Run,
  graph: Adjacency,
  colors: number,
  attempts: number,
  leads: boolean,
): Method {
  const setup = SETUP_FIXED + SETUP_SWEEPS * workPerMessage(colors) * graph.ends.length;
  const priority = (own: number): number => {
    if ((run.firstComplexity ?? 0) < 0) return Math.min(own, PRIORITY.low);
    if (leads && isNearMiss(run.fewestViolated ?? Infinity, graph.variables))
      return Math.max(own, AFTER_NEAR_MISS);
    return leads || asksForMessages(run.options) ? own : Math.min(own, PRIORITY.normal);
  };
  const steps = withPriority(priority, reinforcement(run, { graph, colors }, attempts));
  return resumable(run, { strategy: "reinforce", setup, usesHelpers: true }, steps);
}

function walkMethod(run: Run, graph: Adjacency, colors: number, alone: boolean): Method {
  const arcs = graph.ends.length;
  const start = (): Promise<Walker> => Promise.resolve(new ColorWalk(graph, colors, run.nextSeed()));
  return new WalkMethod(run, arcs, start, alone ? patienceFor(run, arcs) : Infinity);
}

function encodedMethod(run: Run, graph: Adjacency, colors: number): Method {
  let encoding: Encoding;
  return cdclMethod(run, {
    edges: (graph.ends.length + graph.variables) * colors,
    start: async () => startSolver(run, (encoding = await encodeColoring(graph, colors, run.pace)).graph),
    decode: (model) => encoding.decode(model),
  });
}

/** The methods of a strategy, with the one to begin with first. */
export function coloringMethods(
  run: Run,
  graph: Adjacency,
  colors: number,
  strategy: Choice<"colorStrategy">,
): Method[] {
  switch (strategy) {
    case "reinforce":
      return [reinforcementMethod(run, graph, colors, ATTEMPTS_ALONE, true)];
    case "bsp":
      return [surveyMethod(run, graph, colors, ATTEMPTS_ALONE)];
    case "walk":
      return [walkMethod(run, graph, colors, true)];
    case "cdcl":
      return [encodedMethod(run, graph, colors)];
    case "auto": {
      const searches = [walkMethod(run, graph, colors, false), encodedMethod(run, graph, colors)];
      const large = graph.variables >= COLORING_DECIMATION.conclusiveFrom;
      const reinforces = colors >= 3 && run.options.schedule === undefined;
      const leads = reinforces && graph.variables >= COLORING_REINFORCEMENT.leadsFrom && isTreeLike(graph);
      const messages = [
        ...(reinforces ? [reinforcementMethod(run, graph, colors, Infinity, leads)] : []),
        ...(colors >= 3 && colors <= MOST_CPU_COLORS
          ? [surveyMethod(run, graph, colors, large ? Infinity : 1, reinforces)]
          : []),
      ];
      const begin =
        asksForMessages(run.options) || (leads && graph.variables >= COLORING_REINFORCEMENT.beginsFrom);
      return begin ? [...messages, ...searches] : [...searches, ...messages];
    }
  }
}

/** A random graph has no degree above this, plus this multiple of the mean. */
const RANDOM_DEGREES = { fixed: 20, perMean: 3 };
/** Local search finds many a planted colouring within this many flips for each arc. */
const LAST_FLIPS_PER_ARC = 20;

/** Whether a negative Σ is good evidence that there is no colouring, by now. */
export function isComplexityConclusive(run: Run, graph: Adjacency): boolean {
  const arcs = graph.ends.length;
  return (
    graph.variables >= COLORING_DECIMATION.conclusiveFrom &&
    run.counts.flips >= LAST_FLIPS_PER_ARC * arcs &&
    largestDegree(graph) < RANDOM_DEGREES.fixed + (RANDOM_DEGREES.perMean * arcs) / graph.variables
  );
}
