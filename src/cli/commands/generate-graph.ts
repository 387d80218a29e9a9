import { formatColoring } from "../../formats/answers/coloring.js";
import { formatGraph } from "../../formats/graph/graph-writer.js";
import { drawGraph, GRAPH_OPTIONS, hiddenColoring } from "../../problem/graph/random-graph.js";
import type { Command } from "../command.js";
import { generate, SAMPLE_OPTIONS } from "../samples.js";

export const generateGraphCommand: Command = {
  name: "generate graph",
  operands: "",
  summary:
    "write a random graph in the DIMACS format: uniform or regular, and with a planted colouring or without",
  example: "cavity generate graph --vertices 50000 --degree 4.5 -o graph.col",
  options: [...GRAPH_OPTIONS, ...SAMPLE_OPTIONS],

  run(invocation) {
    const sizes = { vertices: invocation.require("vertices"), degree: invocation.require("degree") };
    const options = { ...invocation.pickByPublicName(GRAPH_OPTIONS), ...sizes };
    return generate(invocation, {
      name: "graph",
      ending: ".col",
      options: GRAPH_OPTIONS,
      instance: async (seed, pace) => formatGraph(await pace.finish(drawGraph({ ...options, seed }))),
      solution: (seed) => formatColoring(sizes, hiddenColoring({ ...options, seed })),
    });
  },
};
