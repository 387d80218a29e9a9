import { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { atOnce, forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { listArcs } from "./adjacency.js";

/** A simple undirected graph. Treat the array as read-only. */
export interface Graph {
  /** Vertices are numbered 1 … `vertices`. */
  readonly vertices: number;
  /** The number of edges. */
  readonly edges: number;
  /** Shape [edges][2]: the two vertices of each edge, the lower first. */
  readonly ends: Int32Array;
  /** Present if the graph's file numbered the vertices from 0. Vertex v here is then the file's v − 1. */
  readonly firstVertex?: 0;
  /**
   * Present if the graph's file named the vertices, or its numbers were taken as names. Entry v − 1 is the name of
   * vertex v.
   */
  readonly names?: readonly string[];
}

const SHORT_RUN = 24;
/** The vertices between two pauses, which is few enough for vertices of any likely degree. */
export const VERTICES_PER_PAUSE = 256;

/** Sorts a few items in place faster than the built-in sort can set itself up. */
function sortRun(items: Int32Array, start: number, end: number): void {
  if (end - start > SHORT_RUN) return void items.subarray(start, end).sort();
  for (let next = start + 1; next < end; next++) {
    const item = items[next];
    let at = next;
    for (; at > start && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** A graph from pairs of different vertices, in any order and with any repeats. */
export function* graphOf(vertices: number, pairs: Int32Array): Pausing<Graph> {
  const lower = new Int32Array(pairs.length / 2);
  let highest = 0;
  yield* forEach(lower.length, (pair) => {
    highest = Math.max(highest, (lower[pair] = Math.min(pairs[2 * pair], pairs[2 * pair + 1])));
  });
  // Each vertex's pairs, and then in their place its higher neighbours.
  const { offsets, arcs: higher } = yield* listArcs(highest + 1, lower);
  yield* forEach(
    higher.length,
    (at) => (higher[at] = Math.max(pairs[2 * higher[at]], pairs[2 * higher[at] + 1])),
  );
  const ends = new Int32Array(pairs.length);
  let length = 0;
  const addEdges = (vertex: number): void => {
    sortRun(higher, offsets[vertex], offsets[vertex + 1]);
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
      if (at > offsets[vertex] && higher[at] === higher[at - 1]) continue;
      ends[length++] = vertex;
      ends[length++] = higher[at];
    }
  };
  yield* forEach(highest + 1, addEdges, VERTICES_PER_PAUSE);
  return { vertices, edges: length / 2, ends: ends.subarray(0, length) };
}

/** Builds a graph from pairs of vertices, numbered from 1. An edge given twice counts once. */
export function createGraph(vertices: number, edges: Iterable<readonly number[]>): Graph {
  if (!(Number.isInteger(vertices) && vertices >= 0))
    throw new CavityError("input", `the number of vertices must be a whole number, not ${vertices}`);
  checkLimit("vertices", vertices);
  const pairs = new IntList();
  for (const edge of edges) {
    if (
      edge.length !== 2 ||
      edge[0] === edge[1] ||
      !edge.every((end) => Number.isInteger(end) && end >= 1 && end <= vertices)
    ) {
      throw new CavityError(
        "input",
        `edge ${pairs.length / 2 + 1} must join two different vertices from 1 to ${vertices}`,
      );
    }
    for (const end of edge) pairs.push(end);
  }
  return atOnce(graphOf(vertices, pairs.view()));
}

export function checkGraph(graph: Graph): void {
  if (!((Object(graph) as Graph).ends instanceof Int32Array))
    throw new CavityError("input", "expected a graph from parseGraph, createGraph or randomGraph");
}
