import { IntList } from "../../base/int-list.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { arcsOf, listArcs } from "./adjacency.js";
import type { Adjacency } from "./adjacency.js";
import { VERTICES_PER_PAUSE } from "./graph.js";
import type { Graph } from "./graph.js";
import { colorGreedily } from "./greedy.js";
import { inLongRuns } from "./runs.js";

/**
 * A vertex with fewer neighbours than colours can always be coloured last. The core is what is left once such vertices
 * have been removed, again and again. Its vertices are numbered for parallel sweeps.
 */
export class GraphCore {
  private constructor(
    readonly graph: Adjacency,
    private readonly whole: Adjacency,
    /** The vertices in the order of their removal, and each vertex's number in the core, or −1. */
    private readonly removed: Int32Array,
    private readonly numbers: Int32Array,
  ) {}

  static *of(graph: Graph, colors: number): Pausing<GraphCore> {
    return yield* GraphCore.ofArcs(yield* arcsOf(graph), colors);
  }

  static *ofArcs(whole: Adjacency, colors: number): Pausing<GraphCore> {
    const { variables: vertices, offsets, arcs, ends } = whole;
    const removed = new IntList();
    const degrees = new Int32Array(vertices);
    yield* forEach(vertices, (vertex) => {
      if ((degrees[vertex] = offsets[vertex + 1] - offsets[vertex]) < colors) removed.push(vertex);
    });
    for (let index = 0; index < removed.length; index++) {
      const vertex = removed.items[index];
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
        if (degrees[ends[arcs[at] ^ 1]]-- === colors) removed.push(ends[arcs[at] ^ 1]);
      if (index % VERTICES_PER_PAUSE === 0) yield;
    }

    let kept = 0;
    const numbers = new Int32Array(vertices);
    yield* forEach(vertices, (vertex) => (numbers[vertex] = degrees[vertex] < colors ? -1 : kept++));
    const inCore = new IntList();
    yield* forEach(ends.length, (arc) => {
      if (numbers[ends[arc]] >= 0 && numbers[ends[arc ^ 1]] >= 0) inCore.push(numbers[ends[arc]]);
    });
    const coreEnds = inCore.view();
    const order = yield* inLongRuns(yield* listArcs(kept, coreEnds));
    const places = new Int32Array(kept);
    yield* forEach(kept, (place) => (places[order[place]] = place));
    yield* forEach(vertices, (vertex) => numbers[vertex] >= 0 && (numbers[vertex] = places[numbers[vertex]]));
    yield* forEach(coreEnds.length, (arc) => (coreEnds[arc] = places[coreEnds[arc]]));
    return new GraphCore(yield* listArcs(kept, coreEnds), whole, removed.view(), numbers);
  }

  /** For each vertex of the core, its number in the whole graph. */
  origins(): Int32Array {
    const origins = new Int32Array(this.graph.variables);
    this.numbers.forEach((number, vertex) => number >= 0 && (origins[number] = vertex));
    return origins;
  }

  /** Extends a colouring of the core to the whole graph. Colours count from 1. */
  *extend(coreColors: ArrayLike<number>): Pausing<Int32Array> {
    const { numbers, removed } = this;
    const colors = new Int32Array(numbers.length);
    yield* forEach(
      colors.length,
      (vertex) => numbers[vertex] >= 0 && (colors[vertex] = coreColors[numbers[vertex]]),
    );
    return yield* colorGreedily(this.whole, removed.toReversed(), colors);
  }
}
