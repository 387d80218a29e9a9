import { CavityError } from "../../base/errors.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { checkOptions, optionError, OPTIONS } from "../../base/options.js";
import { Random } from "../../base/random.js";

/** A simple undirected graph. Treat the array as read-only. */
export interface Graph {
  /** Vertices are numbered 1 … `vertices`. */
  readonly vertices: number;
  /** The number of edges. */
  readonly edges: number;
  /** Shape [edges][2]: the two vertices of each edge, the lower first. */
  readonly ends: Int32Array;
}

/** From pairs of different vertices, in any order and with any repeats. */
export function graphOf(vertices: number, pairs: Int32Array): Graph {
  const keys = new BigUint64Array(pairs.length / 2);
  const words = new Int32Array(keys.buffer);
  for (let at = 0; at < pairs.length; at += 2) {
    words[at] = Math.max(pairs[at], pairs[at + 1]);
    words[at + 1] = Math.min(pairs[at], pairs[at + 1]);
  }
  keys.sort();
  const ends = new Int32Array(pairs.length);
  let length = 0;
  for (let at = 0; at < words.length; at += 2) {
    if (at > 0 && words[at] === words[at - 2] && words[at + 1] === words[at - 1]) continue;
    ends[length++] = words[at + 1];
    ends[length++] = words[at];
  }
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
  return graphOf(vertices, pairs.view());
}

export interface RandomGraphOptions {
  readonly vertices: number;
  /** The mean degree. The number of edges is rounded. */
  readonly degree: number;
  readonly seed?: number;
}

export const GRAPH_OPTIONS = ["vertices", "degree", "seed"] as const;

/** An Erdős–Rényi graph: a uniform choice among those with exactly that many edges. */
export function randomGraph(options: RandomGraphOptions): Graph {
  checkOptions(options, GRAPH_OPTIONS, [], ["vertices", "degree"]);
  const { vertices, degree, seed = OPTIONS.seed.default } = options;
  if (degree > vertices - 1)
    throw optionError("degree", `${vertices} vertices allow a degree of at most ${vertices - 1}`);
  const edges = Math.round((vertices * degree) / 2);
  checkLimit("edges", edges);
  const random = new Random(seed);
  const pairs = new Int32Array(2 * edges);
  let graph = graphOf(vertices, new Int32Array(0));
  // Near the complete graph, drawing again for each repeat would take for ever. There, each pair is offered once.
  if (degree > vertices / 2) {
    for (let a = 1, at = 0, left = (vertices * (vertices - 1)) / 2; a < vertices; a++) {
      for (let b = a + 1; b <= vertices; b++)
        if (random.next() * left-- < edges - at / 2) [pairs[at++], pairs[at++]] = [a, b];
    }
    return graphOf(vertices, pairs);
  }
  while (graph.edges < edges) {
    pairs.set(graph.ends);
    for (let at = graph.ends.length; at < pairs.length; at += 2) {
      const first = random.below(vertices);
      pairs[at] = 1 + first;
      pairs[at + 1] = 1 + ((first + 1 + random.below(vertices - 1)) % vertices);
    }
    graph = graphOf(vertices, pairs);
  }
  return graph;
}

/** Pairs of variables from 0, with each variable's arcs. Arc 2c + s is end s of pair c, so `arc ^ 1` is the other end. */
export interface Adjacency {
  readonly variables: number;
  /** Shape [arcs]: the variable at each arc. */
  readonly ends: Int32Array;
  /** The arcs at variable v are `arcs[offsets[v]]` up to `arcs[offsets[v + 1]]`, exclusive. */
  readonly offsets: Int32Array;
  readonly arcs: Int32Array;
}

export function adjacencyOf(variables: number, ends: Int32Array): Adjacency {
  const offsets = new Int32Array(variables + 2);
  const arcs = new Int32Array(ends.length);
  for (let arc = 0; arc < ends.length; arc++) offsets[ends[arc] + 2]++;
  for (let variable = 2; variable < offsets.length; variable++) offsets[variable] += offsets[variable - 1];
  for (let arc = 0; arc < ends.length; arc++) arcs[offsets[ends[arc] + 1]++] = arc;
  return { variables, ends, offsets: offsets.subarray(0, -1), arcs };
}

/** Shape [places in `arcs`]: the place of the other end of the same pair. */
export function repliesOf({ arcs }: Adjacency): Int32Array {
  const places = new Int32Array(arcs.length);
  for (let place = 0; place < arcs.length; place++) places[arcs[place]] = place;
  return arcs.map((arc) => places[arc ^ 1]);
}

export function largestDegree({ variables, offsets }: Adjacency): number {
  let largest = 0;
  for (let variable = 0; variable < variables; variable++)
    largest = Math.max(largest, offsets[variable + 1] - offsets[variable]);
  return largest;
}

export function neighboursOf({ offsets, arcs, ends }: Adjacency, vertex: number): Int32Array {
  return arcs.slice(offsets[vertex], offsets[vertex + 1]).map((arc) => ends[arc ^ 1]);
}
