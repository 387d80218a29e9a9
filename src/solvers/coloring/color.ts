import { reserveHeap } from "#platform";
import { arrayOf } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { checkOption, checkOptions, optionError, OPTIONS } from "../../base/options.js";
import { MOST_GPU_VALUES } from "../../engine/binary-problem.js";
import { MOST_CPU_COLORS } from "../../engine/coloring-surveys.js";
import { checkEngineOptions } from "../../engine/engine-source.js";
import { MOST_GPU_COLORS } from "../../engine/reinforced.js";
import { MODEL_BYTES } from "../../problem/cnf/assignment.js";
import { GraphCore } from "../../problem/graph/core.js";
import type { Graph } from "../../problem/graph/graph.js";
import { coloringFault } from "../../problem/graph/verify.js";
import { answerOf, conclude, noSteps } from "../../search/answer.js";
import { portfolio } from "../../search/portfolio.js";
import { Run, RUN_OBJECTS } from "../../search/run.js";
import type { Answer, RunOptions } from "../../search/types.js";
import type { Economies } from "../problem-kind.js";
import { COLORING_METHODS, isComplexityConclusive } from "./methods.js";

export interface ColorOptions extends Omit<RunOptions, "onSnapshot"> {
  /** "reinforce" is reinforced BP, and "bsp" surveys with decimation; "cdcl" is the SAT encoding. */
  readonly strategy?: "auto" | "reinforce" | "bsp" | "walk" | "cdcl";
}

export const COLOR_OPTIONS = [
  "colorStrategy",
  "engine",
  "gpuFrom",
  "schedule",
  "seed",
  "threads",
  "damping",
  "time",
] as const;

export type ColorResult = Answer<{
  /** Entry v − 1 is the colour of vertex v, from 1. It has been checked against the graph. */
  readonly colors: number[];
  /** As in the graph. If it is there, entry v is the colour of the file's vertex v. */
  readonly firstVertex?: 0;
  /** As in the graph. If it is there, each entry is the name of the vertex that has that entry of `colors`. */
  readonly names?: readonly string[];
}>;

export function checkColorOptions(colors: number, options: ColorOptions): void {
  checkOption("colors", colors);
  checkOptions(
    options,
    COLOR_OPTIONS,
    RUN_OBJECTS.filter((name) => name !== "onSnapshot"),
  );
  checkEngineOptions(options);
  const { strategy = "auto", schedule, damping, engine } = options;
  if (schedule !== undefined && schedule !== "flooding" && (schedule !== "in-place" || engine === "gpu")) {
    throw optionError("schedule", "colouring takes the flooding schedule, and in-place on the cpu engine");
  }
  if (schedule !== undefined && strategy === "reinforce")
    throw optionError(
      "schedule",
      "the reinforce strategy updates the vertices in order, so it takes no schedule",
    );
  const tuned = (schedule ?? damping) !== undefined;
  const checkColors = (what: string, least: number, most: number): void => {
    if (colors < least || colors > most)
      throw optionError("colors", `${what} from ${least} to ${most} colours on this engine, not ${colors}`);
  };
  if (strategy === "bsp" || schedule !== undefined)
    checkColors("surveys take", 3, engine === "gpu" ? MOST_GPU_VALUES : MOST_CPU_COLORS);
  else if (engine === "gpu" || (tuned && strategy === "auto"))
    checkColors(
      "messages take",
      strategy === "reinforce" ? 1 : 3,
      engine === "gpu" ? MOST_GPU_COLORS : OPTIONS.colors.max,
    );
  if (tuned && (strategy === "walk" || strategy === "cdcl"))
    throw optionError(
      "strategy",
      `the ${strategy} strategy passes no messages, so it takes no damping or schedule`,
    );
}

/** Colours a graph so that no edge has the same colour at both ends. "unsat" comes only after a complete search. */
export function color(graph: Graph, colors: number, options: ColorOptions = {}): Promise<ColorResult> {
  return colorWith(graph, colors, options);
}

/** As `color`, for a caller that may not need the colours listed. */
export async function colorWith(
  graph: Graph,
  colors: number,
  options: ColorOptions,
  { listsModel = () => true }: Economies = {},
): Promise<ColorResult> {
  if (!((Object(graph) as Graph).ends instanceof Int32Array))
    throw new CavityError("input", "expected a graph from parseGraph, createGraph or randomGraph");
  checkColorOptions(colors, options);
  const { strategy = "auto" } = options;
  if (options.onStep && (strategy === "walk" || strategy === "cdcl")) options.onWarning?.(noSteps(strategy));
  const run = new Run(options);
  const conclusion = await conclude(run, async function* () {
    yield { strategy };
    await run.engines.open(0);
    const core = await run.budget.finish(GraphCore.of(graph, colors));
    if (core.graph.variables === 0)
      return { status: "sat", values: await run.budget.finish(core.extend([])) };
    const trustsComplexity = (): boolean => isComplexityConclusive(run.budget, core.graph);
    const methods = COLORING_METHODS[strategy](run, { graph: core.graph, colors });
    const outcome = yield* portfolio(run, methods, { trustsComplexity });
    return outcome.status === "sat"
      ? { status: "sat", values: await run.budget.finish(core.extend(outcome.values)) }
      : outcome;
  });
  return answerOf(conclusion, (values) => {
    if (coloringFault(graph, colors, values))
      throw new Error("the solver gave a colouring that is not proper; please report this fault");
    const listed = listsModel(values.length) ? values.length : 0;
    reserveHeap(MODEL_BYTES * listed);
    const { firstVertex, names } = graph;
    return {
      colors: arrayOf(listed, (vertex) => values[vertex]),
      firstVertex,
      ...(names && { names }),
    };
  });
}
