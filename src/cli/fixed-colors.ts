import { readFixedColors } from "../formats/answers/coloring.js";
import { wholeFileReader } from "../formats/held-readers.js";
import type { Graph } from "../problem/graph/graph.js";
import type { Invocation } from "./invocation.js";

/** The colours of `--fixed`, with 0 for a vertex that has none. */
export async function fixedColorsFor(
  invocation: Invocation,
  graph: Graph,
): Promise<Float64Array | undefined> {
  const { fixed: path } = invocation.flags;
  return path === undefined
    ? undefined
    : invocation.read(() => wholeFileReader((text) => readFixedColors(text, graph)), path);
}
