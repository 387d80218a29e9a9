// Random graphs. Stored scans depend on the exact output for a uniform graph.
import { checkLimit } from "../../base/limits.js";
import { checkOptions, optionError, OPTIONS } from "../../base/options.js";
import type { Choice } from "../../base/options.js";
import { atOnce, forEach, inRanges, RANGE_SIZE } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { deriveSeed, Random } from "../../base/random.js";
import { graphOf } from "./graph.js";
import type { Graph } from "./graph.js";

export interface RandomGraphOptions {
  readonly vertices: number;
  /** The mean degree. The number of edges is rounded. */
  readonly degree: number;
  readonly seed?: number;
  /** "uniform" by default. In a "regular" graph, every vertex has exactly `degree` neighbours. */
  readonly ensemble?: Choice<"graphEnsemble">;
  /** Hide a colouring with `colors` classes of equal size, and join only vertices of different classes. */
  readonly planted?: boolean;
  readonly colors?: number;
}

export const GRAPH_OPTIONS = [
  "graphEnsemble",
  "vertices",
  "degree",
  "seed",
  "plantedColoring",
  "colors",
] as const;

/** The pairing of a regular graph is given up after so many trades for each end of an edge. */
const MOST_TRADES = 300;

/** The pairs of vertices, from 0, that may be joined, and their number. */
interface Pairs {
  allows(a: number, b: number): boolean;
  readonly count: number;
}

/** The colouring that `randomGraph` plants with these options. Entry v − 1 is the colour of vertex v, from 1. */
export function hiddenColoring(options: RandomGraphOptions): number[] {
  checkOptions(options, GRAPH_OPTIONS, [], ["vertices", "degree"]);
  const { vertices, planted, colors, seed = OPTIONS.seed.default } = options;
  if (!planted || colors === undefined)
    throw optionError("planted", "a hidden colouring needs both planted and colors");
  const coloring = new Uint32Array(vertices).map((_, vertex) => 1 + (vertex % colors));
  new Random(deriveSeed(seed, colors)).shuffle(coloring);
  return Array.from(coloring);
}

function pairsOf(options: RandomGraphOptions): Pairs {
  const { vertices, planted, colors = vertices } = options;
  const among = (count: number): number => (count * (count - 1)) / 2;
  if (!planted && options.colors === undefined) return { allows: (a, b) => a !== b, count: among(vertices) };
  const coloring = hiddenColoring(options);
  const [size, larger] = [Math.floor(vertices / colors), vertices % colors];
  const count = among(vertices) - larger * among(size + 1) - (colors - larger) * among(size);
  return { allows: (a, b) => coloring[a] !== coloring[b], count };
}

/**
 * Draws a nearly complete graph by offering each pair once. Drawing pairs at random until enough are new would take too
 * long.
 */
function* drawDense(vertices: number, edges: number, allowed: Pairs, random: Random): Pausing<Graph> {
  const pairs = new Int32Array(2 * edges);
  for (let a = 1, at = 0, left = allowed.count; a < vertices; a++) {
    for (let b = a + 1; b <= vertices; b++)
      if (allowed.allows(a - 1, b - 1) && random.next() * left-- < edges - at / 2)
        [pairs[at++], pairs[at++]] = [a, b];
    yield;
  }
  return yield* graphOf(vertices, pairs);
}

function* drawSparse(vertices: number, edges: number, allowed: Pairs, random: Random): Pausing<Graph> {
  const pairs = new Int32Array(2 * edges);
  let graph: Graph = { vertices, edges: 0, ends: new Int32Array(0) };
  while (graph.edges < edges) {
    pairs.set(graph.ends);
    const kept = graph.ends.length;
    yield* forEach(edges - graph.edges, (index) => {
      let [a, b] = [0, 0];
      while (!allowed.allows(a, b)) {
        a = random.below(vertices);
        b = (a + 1 + random.below(vertices - 1)) % vertices;
      }
      pairs[kept + 2 * index] = 1 + a;
      pairs[kept + 2 * index + 1] = 1 + b;
    });
    graph = yield* graphOf(vertices, pairs);
  }
  return graph;
}

/** Gives each vertex `degree` stubs and pairs them at random. A pair that is not allowed, or is there twice, trades partners. */
function* drawRegular(vertices: number, degree: number, allowed: Pairs, random: Random): Pausing<Graph> {
  const order = new Uint32Array(vertices * degree).map((_, stub) => stub);
  yield* inRanges(order.length, (start, end) => random.shuffle(order, start, end));
  const partners = new Int32Array(order.length);
  yield* forEach(order.length, (at) => (partners[order[at]] = order[at ^ 1]));
  const vertexOf = (stub: number): number => Math.floor(stub / degree);
  const suits = (stub: number, partner: number): boolean => {
    const [a, b] = [vertexOf(stub), vertexOf(partner)];
    for (let other = a * degree; other < (a + 1) * degree; other++)
      if (other !== stub && vertexOf(partners[other]) === b) return false;
    return allowed.allows(a, b);
  };
  const perPause = Math.ceil(RANGE_SIZE / (degree + 1));
  for (let first = 0, trades = 0; first < order.length; first++) {
    // After a trade, the two stubs that were left over are a pair, which is looked at next.
    for (let stub = first; !suits(stub, partners[stub]);) {
      if (++trades > MOST_TRADES * order.length)
        throw optionError("degree", `no regular graph of degree ${degree} was found; try a lower degree`);
      if (trades % perPause === 0) yield;
      const other = random.below(order.length);
      if (!suits(stub, other)) continue;
      const [left, over] = [partners[stub], partners[other]];
      [partners[stub], partners[other], partners[left], partners[over]] = [other, stub, over, left];
      stub = random.below(2) === 0 ? left : over;
    }
    if (first % perPause === 0) yield;
  }
  const pairs = new Int32Array(2 * order.length);
  yield* forEach(order.length, (stub) =>
    pairs.set([1 + vertexOf(stub), 1 + vertexOf(partners[stub])], 2 * stub),
  );
  return yield* graphOf(vertices, pairs);
}

/** By default an Erdős–Rényi graph: a uniform choice among those with exactly that many edges. */
export function randomGraph(options: RandomGraphOptions): Graph {
  return atOnce(drawGraph(options));
}

export function* drawGraph(options: RandomGraphOptions): Pausing<Graph> {
  checkOptions(options, GRAPH_OPTIONS, [], ["vertices", "degree"]);
  const { vertices, degree, ensemble, seed = OPTIONS.seed.default } = options;
  const allowed = pairsOf(options);
  const most = (2 * allowed.count) / vertices;
  if (degree > most)
    throw optionError(
      "degree",
      `${vertices} vertices${options.planted ? ` in ${options.colors} classes` : ""} allow a degree of at most ${most}`,
    );
  const edges = Math.round((vertices * degree) / 2);
  checkLimit("edges", edges);
  const random = new Random(seed);
  if (ensemble !== "regular")
    return yield* (degree > (most + 1) / 2 ? drawDense : drawSparse)(vertices, edges, allowed, random);
  if (!Number.isInteger(degree) || (vertices * degree) % 2 === 1)
    throw optionError(
      "degree",
      "a regular graph needs a whole degree, and an even product of degree and vertices",
    );
  return yield* drawRegular(vertices, degree, allowed, random);
}
