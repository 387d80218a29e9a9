import { counted } from "../../base/counted.js";
import { grouped } from "../../base/grouped.js";
import { formatColoring, readColoring } from "../../formats/answers/coloring.js";
import { GraphReader } from "../../formats/graph/graph-reader.js";
import type { GraphChoices } from "../../formats/graph/options.js";
import type { Graph } from "../../problem/graph/graph.js";
import { drawGraph } from "../../problem/graph/random-graph.js";
import type { RandomGraphOptions } from "../../problem/graph/random-graph.js";
import { coloringFault } from "../../problem/graph/verify.js";
import type { ProblemKind, RandomKind } from "../problem-kind.js";
import { checkColorOptions, colorWith } from "./color.js";
import type { ColorOptions, ColorResult } from "./color.js";
import { checkFewestColorsOptions, fewestColorsWith } from "./fewest.js";
import type { FewestColorsOptions, FewestColorsResult } from "./fewest.js";

/** Colouring with the colours 1 … `colors`. With Infinity, `check` accepts any number of colours. It rejects an answer that changes a `fixed` colour. */
export function coloringKind(
  colors: number,
  { format, names }: GraphChoices = {},
  fixed?: ArrayLike<number>,
): RandomKind<Graph, ColorResult, ColorOptions, RandomGraphOptions> {
  return {
    name: "coloring",
    solutionKey: "colors",
    reader: (parsing) => new GraphReader({ ...parsing, format, names }),
    generate: drawGraph,
    size: ({ vertices, edges }) => ({ variables: vertices, constraints: edges }),
    describe: ({ vertices, edges }) =>
      `${grouped(vertices)} vertices, ${grouped(edges)} edges${colors < Infinity ? `, ${colors} colours` : ""}`,
    checkOptions: (options) => checkColorOptions(colors, options),
    solve: (graph, options, economies) => colorWith(graph, colors, options, economies),
    check(graph, answer) {
      const coloring = readColoring(answer, graph);
      const message = coloringFault(graph, colors, coloring, fixed);
      if (message) return { verdict: { valid: false, message }, sentence: `not a colouring: ${message}` };
      const verdict = { valid: true, colorCount: new Set(coloring).size } as const;
      const used = counted(verdict.colorCount, "colour");
      return { verdict, sentence: `the answer satisfies all ${grouped(graph.edges)} edges with ${used}` };
    },
    print: (graph, result) => formatColoring(graph, result.colors),
  };
}

/** Colouring with as few colours as can be found. */
export function fewestColorsKind(
  choices?: GraphChoices,
): ProblemKind<Graph, FewestColorsResult, FewestColorsOptions, RandomGraphOptions> {
  return {
    ...coloringKind(Infinity, choices),
    checkOptions: checkFewestColorsOptions,
    solve: fewestColorsWith,
    remarks: ({ colorCount, lowerBound, optimal }) => [
      `${counted(colorCount, "colour")}, ${optimal ? "which is proved to be the fewest" : `and at least ${grouped(lowerBound)} are needed`}`,
    ],
  };
}
