// Vertices with no edge between them can be updated at once, with the same result as one after another. So a sweep
// over the vertices in order is parallel within each run of such vertices, and a good numbering makes the runs long.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { largestDegree, listArcs } from "./adjacency.js";
import type { Adjacency } from "./adjacency.js";
import { VERTICES_PER_PAUSE } from "./graph.js";
import { colorGreedily } from "./greedy.js";

/** The first vertex of each longest run that has no edge within it, and then the number of vertices. */
export function* independentRuns({ variables, offsets, arcs, ends }: Adjacency): Pausing<number[]> {
  const starts = [0];
  for (let vertex = 0, start = 0; vertex < variables; vertex++) {
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      const other = ends[arcs[at] ^ 1];
      if (other >= start && other < vertex) starts.push((start = vertex));
    }
    if (vertex % VERTICES_PER_PAUSE === 0) yield;
  }
  return [...starts, variables];
}

/** A stable counting sort of the vertices by their keys, which lie below `bound`. `vertexAt` gives their order so far. */
function* sortedBy(
  count: number,
  vertexAt: (place: number) => number,
  keyOf: (vertex: number) => number,
  bound: number,
): Pausing<Int32Array> {
  const keys = new Int32Array(count);
  yield* forEach(count, (place) => (keys[place] = keyOf(vertexAt(place))));
  const { arcs: sorted } = yield* listArcs(bound, keys);
  yield* forEach(count, (place) => (sorted[place] = vertexAt(sorted[place])));
  return sorted;
}

export function byFallingDegree(graph: Adjacency): Pausing<Int32Array> {
  const { variables, offsets } = graph;
  const most = largestDegree(graph);
  return sortedBy(
    variables,
    (place) => place,
    (vertex) => most - (offsets[vertex + 1] - offsets[vertex]),
    most + 1,
  );
}

/**
 * The vertices, ordered by the classes of a greedy colouring. Within a class they go by falling degree, which keeps a
 * processor's branches and a GPU's lanes in step.
 */
export function* inLongRuns(graph: Adjacency): Pausing<Int32Array> {
  const byDegree = yield* byFallingDegree(graph);
  const classes = yield* colorGreedily(graph, byDegree);
  return yield* sortedBy(
    graph.variables,
    (place) => byDegree[place],
    (vertex) => classes[vertex],
    largestDegree(graph) + 2,
  );
}
