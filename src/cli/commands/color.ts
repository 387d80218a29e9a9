import { GraphReader } from "../../formats/graph/graph-reader.js";
import { formatPairs } from "../../formats/graph/graph-writer.js";
import { checkColorOptions, color, COLOR_OPTIONS } from "../../solvers/coloring/color.js";
import { printAnswer, readOrStop, runHooks, traceTo } from "../answer.js";
import { INPUT_OPTIONS } from "../command.js";
import type { Command } from "../command.js";
import { grouped } from "../terminal.js";

export const colorCommand: Command = {
  name: "color",
  alias: "colour",
  operands: "[file]",
  summary:
    "colour a graph, in DIMACS or as a list of edges; exits 10 if it can be coloured, 20 if not, 0 if unknown",
  example: "cavity color graph.col --colors 3",
  options: ["colors", ...COLOR_OPTIONS, "trace", ...INPUT_OPTIONS, "json", "quiet", "noModel"],

  async run(invocation) {
    const colors = invocation.require("colors");
    const traceFile = invocation.create(invocation.flags.trace);
    const { colorStrategy: strategy, ...others } = invocation.pick(COLOR_OPTIONS);
    const options = { ...others, strategy, onStep: traceTo(traceFile) };
    checkColorOptions(colors, options);
    const input = await readOrStop(
      invocation,
      invocation.read((parsing) => new GraphReader(parsing)),
    );
    if ("answer" in input) return printAnswer(invocation, input.answer);

    const graph = input.problem;
    const result = await color(graph, colors, { ...options, ...runHooks(invocation) });
    const code = await printAnswer(invocation, result, {
      problem: `${grouped(graph.vertices)} vertices, ${grouped(graph.edges)} edges, ${colors} colours`,
      solutionKey: "colors",
      solution:
        result.status === "sat"
          ? formatPairs("v", graph.vertices, (index) => [
              index + (graph.firstVertex ?? 1),
              result.colors[index],
            ])
          : [],
    });
    traceFile?.commit();
    return code;
  },
};
