import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";

/** Clauses of one length, which a kernel can update without looking up offsets. */
export interface ClauseGroup {
  readonly length: number;
  /** Shape [clauses]: each clause's first edge in the factor graph. */
  readonly firstEdges: Int32Array;
}

/** A block's 16-byte variable records fill 256 KiB, so that two blocks stay in a core's own cache. */
const BLOCK_BITS = 14;
const MOST_BLOCKS = 64;

/** The first edges of the non-empty clauses, by length. */
async function groupByLength(graph: FactorGraph, pace: Pace): Promise<ClauseGroup[]> {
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

/** A counting sort by the blocks of each clause's first two variables, if there are enough clauses to gain. */
async function sortByBlocks(graph: FactorGraph, group: ClauseGroup, pace: Pace): Promise<ClauseGroup> {
  let bits = BLOCK_BITS + 1;
  while ((2 * graph.variables) >> bits >= MOST_BLOCKS) bits++;
  const blocks = ((2 * graph.variables) >> bits) + 1;
  const count = group.firstEdges.length;
  if (group.length < 2 || blocks === 1 || count < blocks ** 2) return group;

  const places = new Int32Array(blocks ** 2 + 1);
  const sorted = new Int32Array(count);
  await pace.inRanges(count, (start, end) => {
    const [{ literals }, { firstEdges }, shift] = [graph, group, bits];
    for (let clause = start; clause < end; clause++) {
      const edge = firstEdges[clause];
      places[(literals[edge] >> shift) * blocks + (literals[edge + 1] >> shift) + 1]++;
    }
  });
  for (let bucket = 1; bucket < places.length; bucket++) places[bucket] += places[bucket - 1];
  await pace.inRanges(count, (start, end) => {
    const [{ literals }, { firstEdges }, shift] = [graph, group, bits];
    for (let clause = start; clause < end; clause++) {
      const edge = firstEdges[clause];
      sorted[places[(literals[edge] >> shift) * blocks + (literals[edge + 1] >> shift)]++] = edge;
    }
  });
  return { length: group.length, firstEdges: sorted };
}

/**
 * Groups the non-empty clauses by rising length. Within a large group, clauses whose first two variables lie in
 * the same blocks come together, which makes those two of a clause's memory accesses cache hits.
 */
export async function groupClauses(graph: FactorGraph, pace: Pace): Promise<ClauseGroup[]> {
  const groups: ClauseGroup[] = [];
  for (const group of await groupByLength(graph, pace)) groups.push(await sortByBlocks(graph, group, pace));
  return groups;
}

/** Clauses `start … end` of a group, not copied. */
export function sliceGroup({ length, firstEdges }: ClauseGroup, start: number, end: number): ClauseGroup {
  return { length, firstEdges: firstEdges.subarray(start, end) };
}
