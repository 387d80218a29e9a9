import { atOnce, forEach, inRanges } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Graph } from "./graph.js";

/** Pairs of variables from 0, with each variable's arcs. Arc 2c + s is end s of pair c, so `arc ^ 1` is the other end. */
export interface Adjacency {
  readonly variables: number;
  /** Shape [arcs]: the variable at each arc. */
  readonly ends: Int32Array;
  /** The arcs at variable v are `arcs[offsets[v]]` up to `arcs[offsets[v + 1]]`, exclusive. */
  readonly offsets: Int32Array;
  readonly arcs: Int32Array;
}

export function* listArcs(variables: number, ends: Int32Array): Pausing<Adjacency> {
  const offsets = new Int32Array(variables + 2);
  const arcs = new Int32Array(ends.length);
  yield* inRanges(ends.length, (start, end) => {
    for (let arc = start; arc < end; arc++) offsets[ends[arc] + 2]++;
  });
  for (let variable = 2; variable < offsets.length; variable++) offsets[variable] += offsets[variable - 1];
  yield* inRanges(ends.length, (start, end) => {
    for (let arc = start; arc < end; arc++) arcs[offsets[ends[arc] + 1]++] = arc;
  });
  return { variables, ends, offsets: offsets.subarray(0, -1), arcs };
}

/** Lists the arcs at each vertex of a caller's graph. The graph numbers its vertices from 1, and the result from 0. */
export function* arcsOf({ vertices, ends: fromOne }: Pick<Graph, "vertices" | "ends">): Pausing<Adjacency> {
  const ends = new Int32Array(fromOne.length);
  yield* forEach(ends.length, (arc) => (ends[arc] = fromOne[arc] - 1));
  return yield* listArcs(vertices, ends);
}

export function adjacencyOf(variables: number, ends: Int32Array): Adjacency {
  return atOnce(listArcs(variables, ends));
}

/** For each place in `arcs`, the place of the other end of the same pair. */
export function* listReplies({ arcs }: Adjacency): Pausing<Int32Array> {
  const [places, replies] = [new Int32Array(arcs.length), new Int32Array(arcs.length)];
  yield* inRanges(arcs.length, (start, end) => {
    for (let place = start; place < end; place++) places[arcs[place]] = place;
  });
  yield* inRanges(arcs.length, (start, end) => {
    for (let place = start; place < end; place++) replies[place] = places[arcs[place] ^ 1];
  });
  return replies;
}

export function repliesOf(graph: Adjacency): Int32Array {
  return atOnce(listReplies(graph));
}

export function largestDegree({ variables, offsets }: Pick<Adjacency, "variables" | "offsets">): number {
  let largest = 0;
  for (let variable = 0; variable < variables; variable++)
    largest = Math.max(largest, offsets[variable + 1] - offsets[variable]);
  return largest;
}

export function neighboursOf({ offsets, arcs, ends }: Adjacency, vertex: number): Int32Array {
  return arcs.slice(offsets[vertex], offsets[vertex + 1]).map((arc) => ends[arc ^ 1]);
}
