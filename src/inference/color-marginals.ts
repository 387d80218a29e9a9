// Each vertex's weights for the colours. Under BP a colouring is a factor graph whose Potts pairs forbid equal colours.
// Under SP a message is the chance that its sender is forced to each colour.
import { checkOption, checkOptions, optionError } from "../base/options.js";
import { MOST_GPU_VALUES } from "../engine/binary-problem.js";
import { MOST_CPU_COLORS } from "../engine/coloring-surveys.js";
import type { EngineName } from "../engine/engine.js";
import { withEngine } from "../engine/engine-source.js";
import { createModel } from "../problem/factors/create-model.js";
import { listArcs } from "../problem/graph/adjacency.js";
import type { Adjacency } from "../problem/graph/adjacency.js";
import { checkGraph } from "../problem/graph/graph.js";
import type { Graph } from "../problem/graph/graph.js";
import { fixedColorsOf } from "../problem/graph/precoloring.js";
import type { PrecoloringOptions } from "../problem/graph/precoloring.js";
import { BASIC_OBJECTS, inRun } from "../search/run.js";
import type { Run } from "../search/run.js";
import { converge } from "../search/stages/converge.js";
import { surveySubject } from "../solvers/coloring/recipes.js";
import { infer } from "./factors/infer.js";
import { LOOPY_SWEEPS, LOOPY_TOLERANCE } from "./propagate.js";
import type { PropagateOptions } from "./propagate.js";

export interface ColorMarginalsOptions
  extends
    Omit<PropagateOptions, "assumptions" | "show" | "weights" | "exact" | "schedule">,
    PrecoloringOptions {
  /** "bp" by default. Without fixed colours, BP gives every colour the same weight by symmetry. */
  readonly algorithm?: "bp" | "sp";
  /** For "bp": the true shares of the colourings, on a junction tree. */
  readonly exact?: boolean;
  /** Also give the message in each direction of each edge. */
  readonly edges?: boolean;
}

export const COLOR_MARGINALS_OPTIONS = [
  ...(["algorithm", "exact", "edges", "engine", "gpuFrom", "seed", "threads"] as const),
  ...(["damping", "time", "sweeps", "tolerance"] as const),
] as const;

export interface ColorMarginals {
  /** Shape [vertices][colours + 1]: the weight of each colour, and then that of being free. NaN if there is no colouring. */
  readonly weights: Float64Array;
  /** As in the graph: the name of each row's vertex, or that the file numbers its vertices from 0. */
  readonly names?: readonly string[];
  readonly firstVertex?: 0;
  /** Present if it is proved that there is no colouring. */
  readonly impossible?: true;
  readonly exact: boolean;
  readonly converged: boolean;
  readonly sweeps: number;
  /** What to try, if the messages did not converge. */
  readonly advice?: string;
  /** For SP: Σ in nats. */
  readonly complexity?: number;
  /** With `edges`, each of shape [2·edges]: the vertices at the two ends of each message, from 1. */
  readonly senders?: Int32Array;
  readonly receivers?: Int32Array;
  /** Shape [2·edges][colours]: the sender's weight for each colour, if the receiver were absent. */
  readonly messages?: Float64Array;
  readonly engine: EngineName;
  /** Why that engine was chosen. The wording may change. */
  readonly engineReason: string;
}

type Options = Omit<ColorMarginalsOptions, "algorithm" | "fixed">;

async function byBeliefs(
  ends: Int32Array,
  colors: number,
  fixed: Int32Array,
  { exact, ...options }: Options,
): Promise<ColorMarginals> {
  const model = createModel({ domains: fixed.map(() => colors), factors: [{ scope: ends, potts: 0 }] });
  const found = await infer(model, {
    ...options,
    method: exact ? "exact" : "bp",
    evidence: fixed.map((color) => color - 1),
  });
  const { marginals, converged, sweeps, advice, engine, engineReason } = found;
  const weights = new Float64Array(fixed.length * (colors + 1)).fill(marginals ? 0 : NaN);
  marginals?.forEach((weight, at) => (weights[at + Math.floor(at / colors)] = weight));
  // The factor of an edge sends (1 − w) / (colours − 1) for a colour to which the far vertex gives the weight w.
  const messages = found.messages?.map((weight) => Math.max(0, 1 - (colors - 1) * weight));
  const verdict = marginals ? advice : "there is no colouring, so there are no weights";
  return {
    weights,
    exact: found.exact,
    converged,
    sweeps,
    advice: verdict,
    impossible: found.impossible,
    messages,
    engine,
    engineReason,
  };
}

/**
 * Each vertex's weights, by inclusion and exclusion over the sets T of colours. Let G(T) be the chance that no
 * neighbour is forced to a colour in T. The vertex has some colour left with the chance Σ ±G(T), and has colour i alone
 * with the part of that sum whose sets hold i.
 */
function weighBySurveys(graph: Adjacency, colors: number, etas: Float64Array, vertex: number): Float64Array {
  const [terms, forced] = [new Float64Array(2 ** colors).fill(1), new Float64Array(2 ** colors)];
  for (const arc of graph.arcs.subarray(graph.offsets[vertex], graph.offsets[vertex + 1])) {
    let top = Number.MIN_VALUE;
    for (let set = 1; set < terms.length; set++) {
      forced[set] = forced[set & (set - 1)] + etas[arc * colors + 31 - Math.clz32(set & -set)];
      top = Math.max(top, (terms[set] *= Math.max(0, 1 - forced[set])));
    }
    for (let set = 1; set < terms.length; set++) terms[set] /= top;
  }
  const row = new Float64Array(colors + 1);
  let total = 0;
  for (let set = 1; set < terms.length; set++) {
    const members = [...row.keys()].filter((color) => (set >> color) & 1);
    const term = members.length % 2 === 1 ? terms[set] : -terms[set];
    total += term;
    for (const color of members) row[color] += term;
  }
  row[colors] = total - row.reduce((sum, weight) => sum + weight);
  return row.map((weight) => Math.max(0, weight / total));
}

/** Whether the fixed colours, and those that they force in turn, leave some vertex without a colour. */
function leavesNoColor({ offsets, arcs, ends }: Adjacency, colors: number, fixed: Int32Array): boolean {
  const open = fixed.map((color) => (color > 0 ? 1 << (color - 1) : 2 ** colors - 1));
  const forced = [...fixed.keys()].filter((vertex) => fixed[vertex] > 0);
  for (const vertex of forced) {
    for (const arc of arcs.subarray(offsets[vertex], offsets[vertex + 1])) {
      const other = ends[arc ^ 1];
      if ((open[other] & open[vertex]) === 0) continue;
      open[other] ^= open[vertex];
      if (open[other] === 0) return true;
      if ((open[other] & (open[other] - 1)) === 0) forced.push(other);
    }
  }
  return false;
}

async function bySurveys(
  run: Run<Options>,
  ends: Int32Array,
  colors: number,
  fixed: Int32Array,
): Promise<ColorMarginals> {
  const { tolerance = LOOPY_TOLERANCE, sweeps: most = LOOPY_SWEEPS, damping, edges } = run.options;
  const graph = await run.budget.finish(listArcs(fixed.length, ends));
  // Surveys would go on through a contradiction among the fixed colours, so it is looked for first. BP reports a
  // contradiction by itself.
  if (leavesNoColor(graph, colors, fixed))
    return byBeliefs(ends, colors, fixed, { ...run.options, seed: undefined });
  const subject = surveySubject(run, { graph, colors });
  return withEngine(subject.createEngine(), async (engine) => {
    await engine.writeValues(new Uint32Array(fixed));
    const goal = {
      tolerance,
      sweeps: most,
      damping,
      schedule: subject.schedule(),
      leastDamping: subject.leastDamping?.flooding,
    };
    const { converged, totalSweeps: sweeps } = await converge(run, engine, goal);
    const { freeEntropy: complexity } = await engine.run({ sweeps: 0, damping: 0, measure: true });
    // An engine has a weight for each set of colours that a message leaves to its receiver.
    const [tokens, full] = [await engine.readMessages(), 2 ** colors - 1];
    const etas = new Float64Array(ends.length * colors);
    await run.budget.forEach(
      etas.length,
      (at) => (etas[at] = tokens[Math.floor(at / colors) * (full + 1) + (full ^ (1 << (at % colors)))]),
    );
    const weights = new Float64Array(fixed.length * (colors + 1));
    const weigh = (vertex: number): void => {
      if (fixed[vertex] > 0) weights[vertex * (colors + 1) + fixed[vertex] - 1] = 1;
      else weights.set(weighBySurveys(graph, colors, etas, vertex), vertex * (colors + 1));
    };
    await run.budget.forEach(fixed.length, weigh, 64);
    const advice = converged
      ? undefined
      : `no convergence after ${sweeps} sweeps; try more --sweeps or more --damping`;
    const placed = { engine: engine.name, engineReason: run.engines.reasonFor() };
    return {
      weights,
      exact: false,
      converged,
      sweeps,
      advice,
      complexity,
      messages: edges ? etas : undefined,
      ...placed,
    };
  });
}

export function checkColorMarginalsOptions(colors: number, options: ColorMarginalsOptions): void {
  checkOption("colors", colors);
  checkOptions(options, COLOR_MARGINALS_OPTIONS, ["fixed", ...BASIC_OBJECTS]);
  const { algorithm = "bp", exact, edges, engine } = options;
  if (!["bp", "sp"].includes(algorithm))
    throw optionError("algorithm", "a colouring's marginals are those of bp or sp");
  if (exact && (edges || algorithm === "sp"))
    throw optionError("exact", "exact marginals have no messages, and no surveys");
  const most = engine === "gpu" ? MOST_GPU_VALUES : MOST_CPU_COLORS;
  if (algorithm === "sp" && (colors < 3 || colors > most))
    throw optionError("colors", `surveys take from 3 to ${most} colours on this engine, not ${colors}`);
}

/** Each vertex's weights for the colours, under BP or SP. Without convergence they are those of the last sweep. */
export async function colorMarginals(
  graph: Graph,
  colors: number,
  options: ColorMarginalsOptions = {},
): Promise<ColorMarginals> {
  checkGraph(graph);
  checkColorMarginalsOptions(colors, options);
  const { algorithm, fixed: given, ...others } = options;
  const [fixed, ends] = [fixedColorsOf(graph, colors, given), graph.ends.map((end) => end - 1)];
  const found = await (algorithm === "sp"
    ? inRun(others, (run) => bySurveys(run, ends, colors, fixed))
    : byBeliefs(ends, colors, fixed, others));
  const { names, firstVertex } = graph;
  const arcs = found.messages && {
    senders: graph.ends.map((_, arc) => graph.ends[arc ^ 1]),
    receivers: graph.ends.slice(),
  };
  return { ...found, ...arcs, names, firstVertex };
}
