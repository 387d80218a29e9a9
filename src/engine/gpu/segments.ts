import { CavityError } from "../../base/errors.js";
import { sliceGroup } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import { ITEMS_PER_WORKGROUP, MOST_WORKGROUPS } from "./device-loop.js";

/** The longest clause that short-clauses.wgsl unrolls. */
const SHORT = 8;
/** lavapipe silently ends a loop after some 30,000 turns, and an invocation takes every 64th edge twice. */
const LONGEST = 2 ** 19;

/** Clauses that share their buffers: short ones of one length, or long ones of any. */
export interface Segment {
  /** 0 for long clauses. */
  readonly length: number;
  readonly parts: ClauseGroup[];
  clauses: number;
  edges: number;
}

/** Cuts clause groups, in order of length, into segments that each fit one binding and one dispatch. */
export function cutSegments(groups: readonly ClauseGroup[], bindingBytes: number, pieces: number): Segment[] {
  const mostEdges = Math.floor(bindingBytes / 4);
  const segments: Segment[] = [];
  for (const group of groups) {
    if (group.length > Math.min(LONGEST, mostEdges)) {
      const problem = `a clause has ${group.length} literals, and it takes ${Math.min(LONGEST, mostEdges)}`;
      throw new CavityError(
        "device",
        `the problem is too large for the device: ${problem}; use the cpu engine`,
      );
    }
    const length = group.length <= SHORT ? group.length : 0;
    const count = group.firstEdges.length;
    const mostClauses =
      length === 0
        ? MOST_WORKGROUPS
        : Math.min(Math.ceil(count / pieces), MOST_WORKGROUPS * ITEMS_PER_WORKGROUP);
    const room = ({ clauses, edges }: Segment): number =>
      Math.min(mostClauses - clauses, Math.floor((mostEdges - edges) / group.length));
    for (let start = 0; start < count;) {
      let segment = segments.at(-1);
      if (segment?.length !== length || room(segment) === 0)
        segments.push((segment = { length, parts: [], clauses: 0, edges: 0 }));
      const taken = Math.min(count - start, room(segment));
      segment.parts.push(sliceGroup(group, start, (start += taken)));
      segment.clauses += taken;
      segment.edges += taken * group.length;
    }
  }
  return segments;
}

/** Shape [clauses + 1]: where each clause's edges begin within the segment. */
export function offsetsOf(segment: Segment): Uint32Array {
  const offsets = new Uint32Array(segment.clauses + 1);
  let clause = 0;
  for (const { length, firstEdges } of segment.parts) {
    for (const end = clause + firstEdges.length; clause < end; clause++)
      offsets[clause + 1] = offsets[clause] + length;
  }
  return offsets;
}

/** Visits each edge with its place in the segment and its number in the factor graph. */
export function forEachEdge(segment: Segment, visit: (place: number, edge: number) => void): void {
  let place = 0;
  for (const { length, firstEdges } of segment.parts) {
    for (let clause = 0; clause < firstEdges.length; clause++) {
      for (let index = 0; index < length; index++) visit(place++, firstEdges[clause] + index);
    }
  }
}
