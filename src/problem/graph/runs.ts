// Vertices with no edge between them can be updated at once, with the same result as one after another. So a sweep
// over the vertices in order is parallel within each run of such vertices, and a good numbering makes the runs long.
import { adjacencyOf, largestDegree } from "./graph.js";
import type { Adjacency } from "./graph.js";

/** The first vertex of each longest run that has no edge within it, and then the number of vertices. */
export function independentRuns({ variables, offsets, arcs, ends }: Adjacency): number[] {
  const starts = [0];
  for (let vertex = 0, start = 0; vertex < variables; vertex++) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      const other = ends[arcs[at] ^ 1];
      if (other >= start && other < vertex) starts.push((start = vertex));
    }
  }
  return [...starts, variables];
}

/** A stable counting sort of the vertices in `order` by their `keys`, which lie below `bound`. */
function sortedBy(keys: Int32Array, bound: number, order: Int32Array): Int32Array {
  return adjacencyOf(
    bound,
    order.map((vertex) => keys[vertex]),
  ).arcs.map((place) => order[place]);
}

export function byFallingDegree(graph: Adjacency): Int32Array {
  const { variables, offsets } = graph;
  const most = largestDegree(graph);
  const vertices = new Int32Array(variables).map((_, vertex) => vertex);
  const shortfalls = vertices.map((vertex) => most - (offsets[vertex + 1] - offsets[vertex]));
  return sortedBy(shortfalls, most + 1, vertices);
}

/**
 * The vertices by the classes of a greedy colouring. Within a class they go by falling degree, which keeps a
 * processor's branches and a GPU's lanes in step.
 */
export function inLongRuns(graph: Adjacency): Int32Array {
  const { variables, offsets, arcs, ends } = graph;
  const most = largestDegree(graph);
  const byDegree = byFallingDegree(graph);
  const classes = new Int32Array(variables);
  // Shape [classes, from 1]: the last vertex that has had a neighbour in each.
  const takenFor = new Int32Array(most + 2).fill(-1);
  for (const vertex of byDegree) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
      takenFor[classes[ends[arcs[at] ^ 1]]] = vertex;
    do classes[vertex]++;
    while (takenFor[classes[vertex]] === vertex);
  }
  return sortedBy(classes, most + 2, byDegree);
}
