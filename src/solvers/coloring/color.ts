import { reserveHeap } from "#platform";
import { arrayOf } from "../../base/arrays.js";
import { checkOption, checkOptions, optionError, OPTIONS } from "../../base/options.js";
import { atOnce } from "../../base/pace.js";
import { MOST_GPU_VALUES } from "../../engine/binary-problem.js";
import { MOST_CPU_COLORS } from "../../engine/coloring-surveys.js";
import { checkEngineOptions } from "../../engine/engine-source.js";
import { MOST_GPU_COLORS } from "../../engine/reinforced.js";
import { MODEL_BYTES } from "../../problem/cnf/assignment.js";
import { GraphCore } from "../../problem/graph/core.js";
import { checkGraph } from "../../problem/graph/graph.js";
import type { Graph } from "../../problem/graph/graph.js";
import { fixedColorsOf, mergeFixed } from "../../problem/graph/precoloring.js";
import type { PrecoloringOptions } from "../../problem/graph/precoloring.js";
import { coloringFault, countClashes } from "../../problem/graph/verify.js";
import { answerOf, conclude, noSteps } from "../../search/answer.js";
import { translated } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { portfolio } from "../../search/portfolio.js";
import { Run, RUN_OBJECTS } from "../../search/run.js";
import type { Answer, NearMissOptions, RunOptions, RunSummary } from "../../search/types.js";
import type { Economies } from "../problem-kind.js";
import { COLORING_METHODS, isComplexityConclusive } from "./methods.js";

export interface ColorOptions extends Omit<RunOptions, "onSnapshot">, NearMissOptions, PrecoloringOptions {
  /** "reinforce" is reinforced BP, and "bsp" surveys with decimation; "cdcl" is the SAT encoding. */
  readonly strategy?: "auto" | "reinforce" | "bsp" | "walk" | "cdcl";
}

export const COLOR_OPTIONS = [
  "colorStrategy",
  "best",
  "engine",
  "gpuFrom",
  "schedule",
  "seed",
  "threads",
  "damping",
  "time",
] as const;

export type ColorResult = Answer<
  {
    /** Entry v − 1 is the colour of vertex v, from 1. It has been checked against the graph. */
    readonly colors: number[];
    /** As in the graph. If it is there, entry v is the colour of the file's vertex v. */
    readonly firstVertex?: 0;
    /** As in the graph. If it is there, each entry is the name of the vertex that has that entry of `colors`. */
    readonly names?: readonly string[];
  },
  number[]
>;

export function checkColorOptions(colors: number, options: ColorOptions): void {
  checkOption("colors", colors);
  checkOptions(options, COLOR_OPTIONS, ["fixed", ...RUN_OBJECTS.filter((name) => name !== "onSnapshot")]);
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

/** Colours the graph's core by the methods of the run's strategy, and then the rest. */
async function* colorSteps(run: Run<ColorOptions>, graph: Graph, colors: number): Steps {
  const { budget, options } = run;
  const core = await budget.finish(GraphCore.of(graph, colors));
  if (core.graph.variables === 0) return { status: "sat", values: await budget.finish(core.extend([])) };
  const trustsComplexity = (): boolean => isComplexityConclusive(budget, core.graph);
  const methods = COLORING_METHODS[options.strategy ?? "auto"](run, { graph: core.graph, colors });
  return yield* translated(portfolio(run, methods, { trustsComplexity }), (values) =>
    atOnce(core.extend(values)),
  );
}

/** As `color`, for a caller that may not need the colours listed. */
export async function colorWith(
  graph: Graph,
  colors: number,
  options: ColorOptions,
  { listsModel = () => true }: Economies = {},
): Promise<ColorResult> {
  checkGraph(graph);
  checkColorOptions(colors, options);
  const { strategy = "auto" } = options;
  if (options.onStep && (strategy === "walk" || strategy === "cdcl")) options.onWarning?.(noSteps(strategy));
  const fixed = options.fixed === undefined ? undefined : fixedColorsOf(graph, colors, options.fixed);
  const run = new Run(options);
  const conclusion = await conclude(run, async function* () {
    yield { strategy };
    await run.engines.open(0);
    if (!fixed) return yield* colorSteps(run, graph, colors);
    const merged = await run.budget.finish(mergeFixed(graph, fixed));
    return merged.clashes
      ? { status: "unsat" }
      : yield* translated(colorSteps(run, merged.graph, colors), merged.restore);
  });
  const { firstVertex, names } = graph;
  const present = (
    values: ArrayLike<number>,
  ): Omit<ColorResult & { status: "sat" }, keyof RunSummary | "status"> => {
    if (coloringFault(graph, colors, values, fixed))
      throw new Error("the solver gave a colouring that is not proper; please report this fault");
    const listed = listsModel(values.length) ? values.length : 0;
    reserveHeap(MODEL_BYTES * listed);
    return { colors: arrayOf(listed, (vertex) => values[vertex]), firstVertex, ...(names && { names }) };
  };
  return answerOf(conclusion, present, (values) => ({
    ...{ best: Array.from(values), fewestViolated: countClashes(graph, values) },
    ...{ firstVertex, names },
  }));
}
