import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { largestDegree } from "./adjacency.js";
import type { Adjacency } from "./adjacency.js";
import { VERTICES_PER_PAUSE } from "./graph.js";

/** Gives each vertex of `order` in turn the least colour, from 1, that no neighbour has. 0 in `colors` stands for none. */
export function* colorGreedily(
  graph: Adjacency,
  order: ArrayLike<number>,
  colors: Int32Array = new Int32Array(graph.variables),
): Pausing<Int32Array> {
  const { offsets, arcs, ends } = graph;
  // For each colour, the last vertex that had a neighbour of that colour. A colour above the largest degree is never in
  // the way.
  const takenFor = new Int32Array(largestDegree(graph) + 2).fill(-1);
  const colorNext = (place: number): void => {
    const vertex = order[place];
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
      takenFor[colors[ends[arcs[at] ^ 1]]] = vertex;
    do colors[vertex]++;
    while (takenFor[colors[vertex]] === vertex);
  };
  yield* forEach(order.length, colorNext, VERTICES_PER_PAUSE);
  return colors;
}
