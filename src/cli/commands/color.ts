import { GRAPH_FILE_OPTIONS } from "../../formats/graph/options.js";
import { COLOR_OPTIONS } from "../../solvers/coloring/color.js";
import { coloringKind } from "../../solvers/coloring/kind.js";
import { solveInput, traceTo } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { fixedColorsFor } from "../fixed-colors.js";

export const colorCommand: Command = {
  name: "color",
  alias: "colour",
  operands: "[file]",
  summary:
    "colour a graph, in DIMACS, METIS, Matrix Market or PACE format or as a list of edges; exits 10 if it can be coloured, 20 if not, 0 if unknown",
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
    const colors = invocation.require("colors");
    const traceFile = invocation.create(invocation.flags.trace);
    const { colorStrategy: strategy, ...others } = invocation.pick(COLOR_OPTIONS);
    const options = { ...others, strategy, onStep: traceTo(traceFile) };
    const kind = coloringKind(colors, invocation.pick(GRAPH_FILE_OPTIONS));
    return solveInput(invocation, kind, options, {
      outputs: [traceFile],
      optionsFor: async (graph) => ({ fixed: await fixedColorsFor(invocation, graph) }),
    });
  },
};
