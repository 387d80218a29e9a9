import { IntList } from "../../base/int-list.js";
import { adjacencyOf, neighboursOf } from "./graph.js";
import type { Adjacency, Graph } from "./graph.js";
import { inLongRuns } from "./runs.js";

/**
 * A vertex with fewer neighbours than colours can always be coloured last. The core is what is left without them,
 * numbered for parallel sweeps.
 */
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
    const numbers = degrees.map((degree) => (degree < colors ? -1 : kept++));
    const coreEnds = new IntList();
    fromZero.forEach(
      (vertex, arc) =>
        numbers[vertex] >= 0 && numbers[fromZero[arc ^ 1]] >= 0 && coreEnds.push(numbers[vertex]),
    );
    const places = new Int32Array(kept);
    inLongRuns(adjacencyOf(kept, coreEnds.view())).forEach((vertex, place) => (places[vertex] = place));
    this.numbers = numbers.map((number) => (number < 0 ? number : places[number]));
    this.graph = adjacencyOf(
      kept,
      coreEnds.view().map((vertex) => places[vertex]),
    );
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
