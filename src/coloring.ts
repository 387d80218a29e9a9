// The public entry point cavity-sat/coloring: graphs, their files, and their colourings.
export { parseGraph, readGraph } from "./formats/graph/graph-reader.js";
export { formatGraph } from "./formats/graph/graph-writer.js";
export type { GraphParseOptions } from "./formats/graph/options.js";
export { colorMarginals } from "./inference/color-marginals.js";
export type { ColorMarginals, ColorMarginalsOptions } from "./inference/color-marginals.js";
export { createGraph } from "./problem/graph/graph.js";
export type { Graph } from "./problem/graph/graph.js";
export { hiddenColoring, randomGraph } from "./problem/graph/random-graph.js";
export type { RandomGraphOptions } from "./problem/graph/random-graph.js";
export { color } from "./solvers/coloring/color.js";
export type { ColorOptions, ColorResult } from "./solvers/coloring/color.js";
export { fewestColors } from "./solvers/coloring/fewest.js";
export type { FewestColorsOptions, FewestColorsResult } from "./solvers/coloring/fewest.js";
