// The methods that colour a graph's core.
import type { Choice } from "../../base/options.js";
import { MOST_GPU_VALUES } from "../../engine/binary-problem.js";
import { MOST_CPU_COLORS, workPerArc } from "../../engine/cpu/coloring-engine.js";
import type { Engine, Schedule } from "../../engine/engine.js";
import { SP } from "../../engine/rule.js";
import { coloringEngine } from "../../engine/token-engines.js";
import type { Encoding } from "../../problem/cnf/direct-encoding.js";
import { encodeColoring } from "../../problem/graph/encoding.js";
import { largestDegree } from "../../problem/graph/graph.js";
import type { Adjacency } from "../../problem/graph/graph.js";
import { cdclMethod, startSolver } from "../../search/cdcl/cdcl-method.js";
import { ATTEMPTS_ALONE, decimation } from "../../search/decimation/attempts.js";
import type { Decimated, Decimation } from "../../search/decimation/attempts.js";
import { ColorWalk } from "../../search/local/color-walk.js";
import { WalkMethod } from "../../search/local/walk-method.js";
import { patienceFor, walkFor } from "../../search/local/walker.js";
import type { Walker } from "../../search/local/walker.js";
import { resumable } from "../../search/method.js";
import type { Method, Steps } from "../../search/method.js";
import { asksForMessages, GAVE_UP } from "../../search/run.js";
import type { Run } from "../../search/run.js";
import { COLORING_DECIMATION } from "./parameters.js";

/** The finish gives up after this much work per arc without a new best: with the fixed vertices held, then without. */
const FINISH_PATIENCE = { held: 400, released: 4000 };
/** Surveys that are not the first method save up the work of this many sweeps before they start. */
const SETUP_SWEEPS = 20;

export function coloringSchedule(run: Run): Schedule {
  return run.engines.name === "cpu" ? run.engines.schedule : "flooding";
}

export async function surveyEngine(run: Run, graph: Adjacency, colors: number): Promise<Engine> {
  if (colors <= MOST_GPU_VALUES) await run.engines.open(graph.ends.length);
  const settings = run.engines.settings(SP, run.nextSeed(), coloringSchedule(run));
  return run.timed("propagate", () => coloringEngine(run.engines, graph, colors, settings));
}

async function* finishColoring(
  run: Run,
  graph: Adjacency,
  colors: number,
  { values, relaxedValues = values, slowdown }: Decimated,
): Steps {
  const fixed = relaxedValues.map((value) => (value <= colors ? value : 0));
  const walk = new ColorWalk(graph, colors, fixed, run.nextSeed());
  for (const perArc of [FINISH_PATIENCE.held, FINISH_PATIENCE.released]) {
    if (yield* walkFor(run, walk, { sinceBest: slowdown * perArc * graph.ends.length }))
      return { status: "sat", values: walk.best() };
    walk.release();
  }
  return GAVE_UP;
}

function surveyMethod(run: Run, graph: Adjacency, colors: number, alone: boolean): Method {
  const problem: Decimation = {
    variables: graph.variables,
    meanLength: 2,
    parameters: COLORING_DECIMATION,
    rule: SP,
    relaxes: "always",
    createEngine: () => surveyEngine(run, graph, colors),
    schedule: () => coloringSchedule(run),
    finish: (decimated) => finishColoring(run, graph, colors, decimated),
  };
  const attempts = alone
    ? ATTEMPTS_ALONE
    : graph.variables >= COLORING_DECIMATION.conclusiveFrom
      ? Infinity
      : 1;
  const setup = SETUP_SWEEPS * workPerArc(colors) * graph.ends.length;
  return resumable(run, { strategy: "bsp", setup, usesHelpers: false }, decimation(run, problem, attempts));
}

function walkMethod(run: Run, graph: Adjacency, colors: number, alone: boolean): Method {
  const arcs = graph.ends.length;
  const start = (): Promise<Walker> => Promise.resolve(new ColorWalk(graph, colors, [], run.nextSeed()));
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
    case "bsp":
      return [surveyMethod(run, graph, colors, true)];
    case "walk":
      return [walkMethod(run, graph, colors, true)];
    case "cdcl":
      return [encodedMethod(run, graph, colors)];
    case "auto": {
      const searches = [walkMethod(run, graph, colors, false), encodedMethod(run, graph, colors)];
      const surveys =
        colors >= 3 && colors <= MOST_CPU_COLORS ? [surveyMethod(run, graph, colors, false)] : [];
      return asksForMessages(run.options) ? [...surveys, ...searches] : [...searches, ...surveys];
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
