import type { Pace } from "../core/pace.js";
import { lengthRange } from "../problem/factor-graph.js";
import type { FactorGraph } from "../problem/factor-graph.js";

/** Clauses of one length, which a kernel can update without looking up offsets. */
export interface ClauseGroup {
  readonly length: number;
  /** Shape [clauses]: each clause's first edge in the factor graph. */
  readonly firstEdges: Int32Array;
  /** Shape [clauses · length]. */
  readonly literals: Int32Array;
}

/** A block's 16-byte variable records fill 256 KiB, so that two blocks stay in a core's own cache. */
const BLOCK_BITS = 14;
const MOST_BLOCKS = 64;

/**
 * Groups the non-empty clauses by length. Within a large group, clauses whose first two variables lie in the
 * same blocks come together, which makes those two of a clause's memory accesses cache hits.
 */
export async function groupClauses(graph: FactorGraph, pace: Pace): Promise<ClauseGroup[]> {
  const { offsets, literals } = graph;
  let shift = BLOCK_BITS + 1;
  while ((2 * graph.variables) >> shift >= MOST_BLOCKS) shift++;
  const blocks = ((2 * graph.variables) >> shift) + 1;

  // A counting sort by bucket. Each length has one bucket, or one per pair of blocks.
  const sizes = new Int32Array(lengthRange(graph).longest + 1);
  for (let clause = 0; clause < graph.clauses; clause++) sizes[offsets[clause + 1] - offsets[clause]]++;
  const firstBucket = new Int32Array(sizes.length + 1);
  sizes.forEach((size, length) => {
    firstBucket[length + 1] = firstBucket[length] + (length >= 2 && size >= blocks ** 2 ? blocks ** 2 : 1);
  });
  const bucketOf = (edge: number, length: number): number =>
    firstBucket[length + 1] - firstBucket[length] === 1
      ? firstBucket[length]
      : firstBucket[length] + (literals[edge] >> shift) * blocks + (literals[edge + 1] >> shift);

  const places = new Int32Array(firstBucket[sizes.length]);
  await pace.inRanges(graph.clauses, (start, end) => {
    for (let clause = start; clause < end; clause++) {
      places[bucketOf(offsets[clause], offsets[clause + 1] - offsets[clause])]++;
    }
  });
  const groups: ClauseGroup[] = [];
  const groupOf = new Int32Array(sizes.length);
  sizes.forEach((size, length) => {
    if (size === 0) return;
    groupOf[length] = groups.length;
    groups.push({ length, firstEdges: new Int32Array(size), literals: new Int32Array(size * length) });
    for (let bucket = firstBucket[length], place = 0; bucket < firstBucket[length + 1]; bucket++) {
      place += places[bucket];
      places[bucket] = place - places[bucket];
    }
  });
  await pace.inRanges(graph.clauses, (start, end) => {
    for (let clause = start; clause < end; clause++) {
      const edge = offsets[clause];
      const length = offsets[clause + 1] - edge;
      const group = groups[groupOf[length]];
      const place = places[bucketOf(edge, length)]++;
      group.firstEdges[place] = edge;
      for (let index = 0; index < length; index++)
        group.literals[place * length + index] = literals[edge + index];
    }
  });
  return groups.filter((group) => group.length > 0);
}

/** Clauses `start … end` of a group, not copied. */
export function sliceGroup(
  { length, firstEdges, literals }: ClauseGroup,
  start: number,
  end: number,
): ClauseGroup {
  return {
    length,
    firstEdges: firstEdges.subarray(start, end),
    literals: literals.subarray(start * length, end * length),
  };
}
