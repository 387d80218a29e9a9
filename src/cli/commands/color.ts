import { counted } from "../../base/counted.js";
import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import type { Graph } from "../../problem/graph/graph.js";
import { COLOR_OPTIONS } from "../../solvers/coloring/color.js";
import type { FewestColorsOptions } from "../../solvers/coloring/fewest.js";
import { coloringKind, fewestColorsKind } from "../../solvers/coloring/kind.js";
import { solveInput, traceTo } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { fixedColorsFor } from "../fixed-colors.js";

export const colorCommand: Command = {
  name: "color",
  alias: "colour",
  operands: "[file]",
  summary:
    "colour a graph, in DIMACS, METIS, Matrix Market or PACE format or as a list of edges, with --colors or else as few as can be found; exits 10 if it can be coloured, 20 if not, 0 if unknown",
  example: "cavity color graph.col --colors 3",
  options: [
    "colors",
    ...COLOR_OPTIONS,
    "fixed",
    "trace",
    ...GRAPH_FILE_OPTIONS,
    ...INPUT_OPTIONS,
    "json",
    "quiet",
    "noModel",
  ],

  run(invocation) {
    const { colors, trace } = invocation.flags;
    const traceFile = invocation.create(trace);
    const { colorStrategy: strategy, ...others } = invocation.pick(COLOR_OPTIONS);
    const options = { ...others, strategy, onStep: traceTo(traceFile) };
    const choices = invocation.pick(GRAPH_FILE_OPTIONS);
    const extras = {
      outputs: [traceFile],
      optionsFor: async (graph: Graph) => ({ fixed: await fixedColorsFor(invocation, graph) }),
    };
    if (colors !== undefined) return solveInput(invocation, coloringKind(colors, choices), options, extras);
    const onBounds: FewestColorsOptions["onBounds"] = ({ colorCount, lowerBound }) =>
      invocation.note(
        `${counted(colorCount, "colour")} found, at least ${lowerBound} needed, after ${invocation.seconds.toFixed(1)} s`,
      );
    return solveInput(
      invocation,
      fewestColorsKind(choices),
      { ...options, onBounds } as FewestColorsOptions,
      extras,
    );
  },
};
