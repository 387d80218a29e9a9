import type { Pace } from "../base/pace.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";

/** Clauses of one length, which a kernel can update without looking up offsets. */
export interface ClauseGroup {
  readonly length: number;
  /** Shape [clauses]: each clause's first edge in the factor graph. */
  readonly firstEdges: Int32Array;
}

/** Groups the clauses that are not empty by their length. */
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

/** Clauses `start … end` of a group, not copied. */
export function sliceGroup({ length, firstEdges }: ClauseGroup, start: number, end: number): ClauseGroup {
  return { length, firstEdges: firstEdges.subarray(start, end) };
}
