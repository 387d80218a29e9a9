import { IntList } from "../../base/int-list.js";
import { adjacencyOf } from "./graph.js";
import type { Adjacency, Graph } from "./graph.js";

export function neighboursOf({ offsets, arcs, ends }: Adjacency, vertex: number): Int32Array {
  return arcs.slice(offsets[vertex], offsets[vertex + 1]).map((arc) => ends[arc ^ 1]);
}

/** A vertex with fewer neighbours than colours can always be coloured last. The core is what is left without them. */
export class GraphCore {
  readonly graph: Adjacency;
  private readonly whole: Adjacency;
  /** The vertices in the order of their removal, and each vertex's number in the core, or −1. */
  private readonly removed = new IntList();
  private readonly numbers: Int32Array;

  constructor({ vertices, ends }: Graph, colors: number) {
    const { removed } = this;
    const {
      offsets,
      arcs,
      ends: fromZero,
    } = (this.whole = adjacencyOf(
      vertices,
      ends.map((end) => end - 1),
    ));
    const degrees = new Int32Array(vertices).map((_, vertex) => offsets[vertex + 1] - offsets[vertex]);
    degrees.forEach((degree, vertex) => degree < colors && removed.push(vertex));
    for (let index = 0; index < removed.length; index++) {
      const vertex = removed.items[index];
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
        if (degrees[fromZero[arcs[at] ^ 1]]-- === colors) removed.push(fromZero[arcs[at] ^ 1]);
    }
    let kept = 0;
    const numbers = (this.numbers = degrees.map((degree) => (degree < colors ? -1 : kept++)));
    const coreEnds = new IntList();
    fromZero.forEach(
      (vertex, arc) =>
        numbers[vertex] >= 0 && numbers[fromZero[arc ^ 1]] >= 0 && coreEnds.push(numbers[vertex]),
    );
    this.graph = adjacencyOf(kept, coreEnds.view());
  }

  /** A colouring of the whole graph from one of the core. Colours count from 1. */
  extend(coreColors: ArrayLike<number>): Int32Array {
    const colors = this.numbers.map((number) => (number < 0 ? 0 : coreColors[number]));
    for (const vertex of this.removed.view().toReversed()) {
      const taken = new Set(neighboursOf(this.whole, vertex).map((other) => colors[other]));
      do colors[vertex]++;
      while (taken.has(colors[vertex]));
    }
    return colors;
  }
}

/** Greedy cliques are grown from this many vertices of the highest degree. */
const CLIQUE_STARTS = 200;

/** The vertices by falling degree, with those of a large clique first. */
export function cliqueFirst(graph: Adjacency): { order: number[]; cliqueSize: number } {
  const byDegree = (a: number, b: number): number =>
    graph.offsets[b + 1] - graph.offsets[b] - graph.offsets[a + 1] + graph.offsets[a];
  const vertices = Array.from({ length: graph.variables }, (_, vertex) => vertex).sort(byDegree);
  let best = new Set<number>();
  let work = 0;
  for (const start of vertices.slice(0, CLIQUE_STARTS)) {
    const clique = new Set([start]);
    for (let candidates = neighboursOf(graph, start).sort(byDegree); candidates.length > 0;) {
      const adjacent = new Set(neighboursOf(graph, candidates[0]));
      work += adjacent.size;
      clique.add(candidates[0]);
      candidates = candidates.filter((vertex) => adjacent.has(vertex));
    }
    if (clique.size > best.size) best = clique;
    if (work > 2 * graph.ends.length + 1e5) break;
  }
  return { order: [...best, ...vertices.filter((vertex) => !best.has(vertex))], cliqueSize: best.size };
}
