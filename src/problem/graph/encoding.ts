// Colouring as a formula: a Boolean variable for each vertex and colour, a clause that gives each vertex a colour, and
// a clause against each clash.
import { range } from "../../base/arrays.js";
import { checkLimit } from "../../base/limits.js";
import type { Pace } from "../../base/pace.js";
import { TRUE } from "../cnf/assignment.js";
import { Encoding } from "../cnf/direct-encoding.js";
import { cliqueFirst } from "./clique.js";
import type { Adjacency } from "./adjacency.js";

const CLAUSES_PER_YIELD = 1 << 14;

async function separateEnds(
  encoding: Encoding,
  graph: Adjacency,
  colors: number,
  pace: Pace,
): Promise<Encoding> {
  const separate = (start: number, end: number): void => {
    for (let arc = 2 * start; arc < 2 * end; arc += 2) {
      for (let color = 0; color < colors; color++)
        encoding.add([
          encoding.has(graph.ends[arc], color) ^ 1,
          encoding.has(graph.ends[arc + 1], color) ^ 1,
        ]);
    }
  };
  encoding.reserve((graph.ends.length / 2) * colors, graph.ends.length * colors);
  await pace.inRanges(graph.ends.length / 2, separate, Math.ceil(CLAUSES_PER_YIELD / colors));
  return encoding;
}

function coloredVertices(graph: Adjacency, colors: number, pace: Pace): Promise<Encoding> {
  checkLimit("literals", graph.ends.length * colors);
  return pace.finish(Encoding.of(new Int32Array(graph.variables).fill(colors)));
}

/**
 * Each vertex's first colour in a model of either encoding, from 1. Unlike `Encoding.decode`, this function does not
 * keep the clauses in memory.
 */
export function decodeColoring(
  { variables }: Adjacency,
  colors: number,
  model: ArrayLike<number>,
): Int32Array {
  return new Int32Array(variables).map((_, vertex) => {
    for (let color = 0; color < colors; color++)
      if (model[vertex * colors + color] === TRUE) return color + 1;
    return 0;
  });
}

/** The encoding that has a model for every colouring. */
export async function encodeAllColorings(graph: Adjacency, colors: number, pace: Pace): Promise<Encoding> {
  return separateEnds(await coloredVertices(graph, colors, pace), graph, colors, pace);
}

/**
 * The encoding for a complete search. Colours can be renamed at will, so it makes them first appear in order: the i-th
 * vertex takes one of the first i colours, and the i-th vertex of a clique at the front takes colour i itself.
 */
export async function encodeColoring(graph: Adjacency, colors: number, pace: Pace): Promise<Encoding> {
  const { order, cliqueSize } = await cliqueFirst(graph, pace);
  if (cliqueSize > colors) {
    const refuted = await pace.finish(Encoding.of([]));
    refuted.add([]);
    return refuted;
  }
  const encoding = await coloredVertices(graph, colors, pace);
  order.slice(0, colors).forEach((vertex, index) => {
    for (const color of range(colors))
      if (index < cliqueSize ? color !== index : color > index)
        encoding.add([encoding.has(vertex, color) ^ 1]);
  });
  return separateEnds(encoding, graph, colors, pace);
}
