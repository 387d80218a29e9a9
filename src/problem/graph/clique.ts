// A clique is a set of vertices that are all joined to each other, and so need a colour each. Finding the largest
// clique is hard, so cliques are grown greedily from many vertices.
import type { Pace } from "../../base/pace.js";
import { neighboursOf } from "./adjacency.js";
import type { Adjacency } from "./adjacency.js";
import { byFallingDegree } from "./runs.js";

/** An encoding's search for a clique ends after so many visits of an arc. That covers every vertex of a sparse graph. */
const CLIQUE_WORK = { perArc: 30, fixed: 1e6 };

const VISITS_PER_PAUSE = 1 << 14;

/** Grows cliques greedily. */
class CliqueSearch {
  visits = 0;
  /** Shape [vertices]: equal to `stamp` for the neighbours of the vertex last marked. */
  private readonly marks: Int32Array;
  private stamp = 0;

  constructor(private readonly graph: Adjacency) {
    this.marks = new Int32Array(graph.variables);
  }

  /**
   * Grows a clique from a vertex. Neighbours that share the most other neighbours with it are tried first, and
   * neighbours that cannot lead to a clique above `size` are left out.
   */
  from(start: number, size: number): number[] {
    this.mark(start);
    const { offsets, arcs, ends } = this.graph;
    const ranked: { vertex: number; shared: number }[] = [];
    for (let at = offsets[start]; at < offsets[start + 1]; at++) {
      const vertex = ends[arcs[at] ^ 1];
      const shared = this.markedAround(vertex);
      if (vertex !== start && shared + 2 > size) ranked.push({ vertex, shared });
    }
    const clique = [start];
    let candidates = ranked.sort((a, b) => b.shared - a.shared).map(({ vertex }) => vertex);
    while (candidates.length > 0) {
      const [next] = candidates;
      clique.push(next);
      this.mark(next);
      candidates = candidates.filter((vertex) => vertex !== next && this.marks[vertex] === this.stamp);
    }
    return clique;
  }

  private mark(vertex: number): void {
    const { offsets, arcs, ends } = this.graph;
    this.stamp++;
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
      this.marks[ends[arcs[at] ^ 1]] = this.stamp;
    this.visits += offsets[vertex + 1] - offsets[vertex];
  }

  private markedAround(vertex: number): number {
    const { offsets, arcs, ends } = this.graph;
    let count = 0;
    for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++)
      count += +(this.marks[ends[arcs[at] ^ 1]] === this.stamp);
    this.visits += offsets[vertex + 1] - offsets[vertex];
    return count;
  }
}

/**
 * Grows a clique from each vertex of `starts`. Now and then it yields the largest clique so far, and the visits since
 * the last yield.
 */
export function* growCliques(
  graph: Adjacency,
  starts: Int32Array,
): Generator<{ clique: number[]; visits: number }> {
  const search = new CliqueSearch(graph);
  let clique: number[] = [];
  for (const start of starts) {
    const grown = search.from(start, clique.length);
    if (grown.length > clique.length) clique = grown;
    if (++search.visits < VISITS_PER_PAUSE) continue;
    yield { clique, visits: search.visits };
    search.visits = 0;
  }
  yield { clique, visits: search.visits };
}

/** The vertices by falling degree, with those of a large clique first. */
export async function cliqueFirst(
  graph: Adjacency,
  pace: Pace,
): Promise<{ order: Int32Array; cliqueSize: number }> {
  const vertices = await pace.finish(byFallingDegree(graph));
  let best: number[] = [];
  let left = CLIQUE_WORK.perArc * graph.ends.length + CLIQUE_WORK.fixed;
  for (const { clique, visits } of growCliques(graph, vertices)) {
    best = clique;
    if ((left -= visits) < 0) break;
    await pace.yield();
  }
  const members = new Set(best);
  const order = new Int32Array(graph.variables);
  order.set(best);
  order.set(
    vertices.filter((vertex) => !members.has(vertex)),
    best.length,
  );
  return { order, cliqueSize: best.length };
}

/**
 * A graph is locally like a tree if at most the share `most` of a sample of its edges lie in a triangle. An edge at a
 * vertex of more than `hubDegree` neighbours counts as lying in a triangle without being checked, since all short paths
 * meet there.
 */
const TRIANGLES = { most: 0.3, sample: 200, hubDegree: 2000 };

/** Whether a graph has few short cycles, as a large sparse random graph does. Message passing assumes that. */
export function isTreeLike(graph: Adjacency): boolean {
  const { ends, offsets } = graph;
  const isHub = (vertex: number): boolean => offsets[vertex + 1] - offsets[vertex] > TRIANGLES.hubDegree;
  let inTriangles = 0;
  for (let drawn = 0; drawn < TRIANGLES.sample; drawn++) {
    const arc = Math.floor((drawn * ends.length) / TRIANGLES.sample);
    if (isHub(ends[arc]) || isHub(ends[arc ^ 1])) {
      inTriangles++;
      continue;
    }
    const adjacent = new Set(neighboursOf(graph, ends[arc]));
    inTriangles += +neighboursOf(graph, ends[arc ^ 1]).some((vertex) => adjacent.has(vertex));
  }
  return inTriangles <= TRIANGLES.most * TRIANGLES.sample;
}
