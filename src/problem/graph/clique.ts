import { neighboursOf } from "./graph.js";
import type { Adjacency } from "./graph.js";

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

/** A graph is like a tree nearby if at most this share of a sample of its edges lie in a triangle. */
const TRIANGLES = { most: 0.3, sample: 200 };

/** Messages assume that, and large sparse random graphs have it. */
export function isTreeLike(graph: Adjacency): boolean {
  const { ends } = graph;
  let inTriangles = 0;
  for (let drawn = 0; drawn < TRIANGLES.sample; drawn++) {
    const arc = Math.floor((drawn * ends.length) / TRIANGLES.sample);
    const adjacent = new Set(neighboursOf(graph, ends[arc]));
    inTriangles += +neighboursOf(graph, ends[arc ^ 1]).some((vertex) => adjacent.has(vertex));
  }
  return inTriangles <= TRIANGLES.most * TRIANGLES.sample;
}
