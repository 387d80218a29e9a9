import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";

/** Clauses of one length, which a kernel can update without looking up offsets. */
export interface ClauseGroup {
  readonly length: number;
  /** Shape [clauses]: each clause's first edge in the factor graph. */
  readonly firstEdges: Int32Array;
}

/** With no more variables than this, their 16-byte records stay in a core's own cache in any order. */
const CACHED_VARIABLES = 2 ** 16;
/** The most blocks that the variables are cut into, for a clause's two lower variables and for its highest. */
const MOST_BLOCKS = { coarse: 20, fine: 256 };
/** Blocks are widened until a bucket has about this many clauses. */
const CLAUSES_PER_BUCKET = 16;

/** The first edges of the non-empty clauses, by length. */
export async function groupByLength(graph: FactorGraph, pace: Pace): Promise<ClauseGroup[]> {
  const { clauses, offsets, shortest, longest } = graph;
  if (shortest === longest)
    return longest > 0 ? [{ length: longest, firstEdges: offsets.subarray(0, clauses) }] : [];
  const places = new Int32Array(longest + 1);
  for (let clause = 0; clause < clauses; clause++) places[offsets[clause + 1] - offsets[clause]]++;
  const firstEdges = new Int32Array(clauses);
  const groups: ClauseGroup[] = [];
  for (let length = 0, place = 0; length <= longest; length++) {
    const count = places[length];
    if (length > 0 && count > 0)
      groups.push({ length, firstEdges: firstEdges.subarray(place, place + count) });
    places[length] = place;
    place += count;
  }
  await pace.inRanges(clauses, (start, end) => {
    for (let clause = start; clause < end; clause++)
      firstEdges[places[offsets[clause + 1] - offsets[clause]]++] = offsets[clause];
  });
  return groups;
}

/** The shift that takes a literal to its block, when there are at most `most` blocks. */
function shiftFor(variables: number, most: number): number {
  return 32 - Math.clz32((2 * variables) / most);
}

/**
 * A counting sort by the blocks of each clause's first three variables, the lowest first. A run of clauses
 * then touches two blocks of records and streams through a third.
 */
export async function sortByBlocks(graph: FactorGraph, group: ClauseGroup, pace: Pace): Promise<ClauseGroup> {
  const { variables, literals } = graph;
  const { length, firstEdges } = group;
  const count = firstEdges.length;
  const fineBlocks = Math.min(MOST_BLOCKS.fine, count / (CLAUSES_PER_BUCKET * MOST_BLOCKS.coarse ** 2));
  if (length < 2 || variables <= CACHED_VARIABLES || fineBlocks < 1) return group;

  const [coarse, fine] = [shiftFor(variables, MOST_BLOCKS.coarse), shiftFor(variables, fineBlocks)];
  const [across, along] = [coarse, fine].map((shift) => ((2 * variables) >> shift) + 1);
  const third = Math.min(2, length - 1);
  const bucketOf = (edge: number): number => {
    // Which is the lower is a coin toss, so the three are sorted without a branch.
    const a = literals[edge];
    const b = literals[edge + 1];
    const c = literals[edge + third];
    const low = b + ((a - b) & ((a - b) >> 31));
    const high = a + b - low;
    const lowest = c + ((low - c) & ((low - c) >> 31));
    const highest = high - ((high - c) & ((high - c) >> 31));
    return (
      ((lowest >> coarse) * across + ((a + b + c - lowest - highest) >> coarse)) * along + (highest >> fine)
    );
  };
  const places = new Int32Array(across * across * along + 1);
  const sorted = new Int32Array(count);
  await pace.inRanges(count, (start, end) => {
    for (let clause = start; clause < end; clause++) places[bucketOf(firstEdges[clause]) + 1]++;
  });
  for (let bucket = 1; bucket < places.length; bucket++) places[bucket] += places[bucket - 1];
  await pace.inRanges(count, (start, end) => {
    for (let clause = start; clause < end; clause++)
      sorted[places[bucketOf(firstEdges[clause])]++] = firstEdges[clause];
  });
  return { length, firstEdges: sorted };
}

/** Groups the non-empty clauses by rising length, each group in an order that suits the cache. */
export async function groupClauses(graph: FactorGraph, pace: Pace): Promise<ClauseGroup[]> {
  const groups: ClauseGroup[] = [];
  for (const group of await groupByLength(graph, pace)) groups.push(await sortByBlocks(graph, group, pace));
  return groups;
}

/** Clauses `start … end` of a group, not copied. */
export function sliceGroup({ length, firstEdges }: ClauseGroup, start: number, end: number): ClauseGroup {
  return { length, firstEdges: firstEdges.subarray(start, end) };
}
