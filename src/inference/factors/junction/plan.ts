// Finds an order in which to eliminate variables. The time and memory of exact inference grow with the tables that the
// order makes, and the best order is hard to find. So several greedy orders are tried, and the cheapest is kept.
import { IndexSet } from "../../../base/index-set.js";
import { IntList } from "../../../base/int-list.js";
import { RANGE_SIZE } from "../../../base/pace.js";
import type { Pausing } from "../../../base/pace.js";
import type { Random } from "../../../base/random.js";
import { VariableOrder } from "../../../search/cdcl/variable-order.js";
import { EliminationGraph } from "./elimination-graph.js";
import { OUTSIDE } from "./region.js";
import type { Region } from "./region.js";

/** No table of a junction tree has more than 2 to this power entries. */
export const MOST_TABLE_BITS = 24;
/** The most entries in all messages of a tree, at 8 bytes each, and in all its tables, which take some 10 ns each. */
const MOST_KEPT = 2 ** 28;
const MOST_ENTRIES = 2 ** 30;

/** The steps of the search for an order: in all, and for each entry of the best tree so far. A step takes about 20 ns. */
const MOST_SEARCH_STEPS = 2e7;
const STEPS_PER_ENTRY = 1 / 8;
/** What setting up one more order costs, in steps. */
const STEPS_PER_ORDER = 500;
/** A greedy order that has failed with more than this share of the variables left was too far off to try again. */
const HOPELESS_SHARE = 0.5;
/** A further order multiplies each variable's fill by up to 1 plus this. */
const NOISE = 1;
/** A large model is first judged by a connected part of this size, and then by parts that are so many times larger. */
const FIRST_PART = 2048;
const PART_GROWTH = 8;

/**
 * A junction tree. Each variable has a bucket, whose table is over the variable and its separator: the neighbours that
 * it has when it is eliminated. The bucket sends a message over the separator to the bucket of the separator's earliest variable.
 */
export interface Plan {
  /** Shape [buckets]: the places of the region, in the order of elimination. */
  readonly order: Int32Array;
  /** The separator of bucket b is the places `separators[starts[b] … starts[b + 1]]`. */
  readonly starts: Int32Array;
  readonly separators: Int32Array;
  /** The entries of all tables, and of all messages. */
  readonly entries: number;
  readonly kept: number;
}

/** Scores a vertex for a greedy order. The vertex with the least score is eliminated next. */
type Score = (graph: EliminationGraph, vertex: number) => number;

/** Prefers the vertex that adds the fewest new edges, and among those the vertex with the smallest table. */
export const leastFill: Score = (graph, vertex) => graph.fillOf(vertex) + graph.logEntries[vertex] / 32;

/** Eliminates from one end of the region to the other. On a grid, that beats every greedy order. */
const sweeping: Score = (_graph, vertex) => -vertex;

function noisyFill(vertices: number, random: Random): Score {
  const factors = new Float64Array(vertices).map(() => 1 + NOISE * random.next());
  return (graph, vertex) => factors[vertex] * leastFill(graph, vertex);
}

/**
 * Joins the variables that share a factor. Returns false if the graph has so many edges that some table must be too
 * large.
 */
function* joinNeighbours(region: Region, graph: EliminationGraph, bits: number): Pausing<boolean> {
  for (let place = 0, due = RANGE_SIZE; place < region.size; place++) {
    region.eachNeighbour(region.variables[place], (neighbour) => {
      const other = region.places[neighbour];
      if (other !== OUTSIDE && other < place) graph.join(place, other);
    });
    if (graph.edges.size > bits * (place + 1)) return false;
    if (graph.steps < due) continue;
    due = graph.steps + RANGE_SIZE;
    yield;
  }
  return true;
}

/** One greedy order. It gives up at a table of more than 2^bits entries, or past `mostEntries` in all. */
export function* greedyPlan(
  region: Region,
  score: Score,
  bits: number,
  mostEntries = MOST_ENTRIES,
): Pausing<{ plan?: Plan; left: number }> {
  const changed = new IndexSet(region.size);
  const graph = new EliminationGraph(region, (vertex) => changed.add(vertex));
  const fits = (vertex: number): boolean => graph.logEntries[vertex] < bits + 1e-9;
  const [queue, order] = [new VariableOrder(region.size), new Int32Array(region.size)];
  const [starts, separators] = [new Int32Array(region.size + 1), new IntList()];
  let [bucket, entries, kept] = [0, 0, 0];
  const sparse = yield* joinNeighbours(region, graph, bits);
  for (let place = 0; place < region.size; place++) changed.add(place);
  queue.addNew(region.size);
  for (let due = 0; sparse && bucket < region.size; bucket++) {
    for (let at = 0; at < changed.size; at++) {
      const vertex = changed.items[at];
      queue.assign(vertex, fits(vertex) ? -score(graph, vertex) : -Infinity);
    }
    changed.clear();
    const vertex = (order[bucket] = queue.pop());
    if (!fits(vertex)) break;
    let message = 1;
    for (const neighbour of graph.eliminate(vertex)) {
      separators.push(neighbour);
      message *= region.sizeAt(neighbour);
    }
    changed.add(vertex);
    changed.remove(vertex);
    starts[bucket + 1] = separators.length;
    kept += message;
    entries += message * region.sizeAt(vertex);
    if (kept > MOST_KEPT || entries > mostEntries) break;
    if (graph.steps + bucket < due) continue;
    due = graph.steps + bucket + RANGE_SIZE;
    yield;
  }
  region.steps += STEPS_PER_ORDER + graph.steps + region.size;
  const left = region.size - bucket;
  return {
    left,
    plan: left === 0 ? { order, starts, separators: separators.view(), entries, kept } : undefined,
  };
}

function* cheapestPlan(region: Region, random: Random): Pausing<Plan | undefined> {
  const start = region.steps;
  const first = yield* greedyPlan(region, leastFill, MOST_TABLE_BITS);
  if (first.left === region.size) return first.plan;
  let best = first.plan;
  const isWorthMore = (): boolean => !best || region.steps - start < STEPS_PER_ENTRY * best.entries;
  const improve = function* (score: Score): Pausing {
    yield;
    best = (yield* greedyPlan(region, score, MOST_TABLE_BITS, best?.entries)).plan ?? best;
  };
  if (isWorthMore()) yield* improve(sweeping);
  if (!best && first.left > HOPELESS_SHARE * region.size && region.size > 2 * MOST_TABLE_BITS)
    return undefined;
  while (isWorthMore() && region.steps - start < (region.size < FIRST_PART ? MOST_SEARCH_STEPS : 0))
    yield* improve(noisyFill(region.size, random));
  return best;
}

/** Makes the region all variables that have a choice of values, and plans their junction tree if that is within the limits. */
export function* planWhole(region: Region, random: Random): Pausing<Plan | undefined> {
  for (let most = FIRST_PART; ; most *= PART_GROWTH) {
    yield* region.grow(region.variables.keys(), most);
    // The variable that was reached last lies at an end of the region, so a second search from there sweeps across it.
    const places = region.places.slice();
    yield* region.grow(region.variables.slice(0, region.size).reverse(), most, (v) => places[v] !== OUTSIDE);
    const plan = yield* cheapestPlan(region, random);
    if (!plan || region.size < most) return plan;
  }
}
