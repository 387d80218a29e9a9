// Cuts a formula's clauses into segments, which fit a binding, and into the blocks of the in-place schedule.
import { sum } from "../../base/arrays.js";
import { CavityError } from "../../base/errors.js";
import { sliceGroup } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import { MOST_WORKGROUPS } from "./shape.js";

/** The longest clause that shaders/sat/sweep-short.wgsl unrolls. */
const SHORT = 8;
/** A clause with more literals than this is shared among this many invocations. */
const SHARING_LANES = 64;
/**
 * The longest clause. lavapipe silently ends a loop after some 30,000 turns, and an invocation takes every 64th edge
 * twice.
 */
const LONGEST = 2 ** 19;
/**
 * The most edges in a segment. A dispatch cannot be split, and a slow GPU should take about 100 ms for so many edges. A
 * drop also needs a spare copy of a segment.
 */
const MOST_EDGES = 2 ** 24;

/** What decides the shaders that a clause needs. */
export interface ClauseForm {
  /** The literals of a short clause; 0 for longer clauses, which have offsets. */
  readonly length: number;
  /** The invocations that share one clause. */
  readonly lanes: number;
}

/** Clauses of one form that share their buffers. */
export interface Segment extends ClauseForm {
  readonly parts: ClauseGroup[];
  /** Shape [blocks]: the number of the segment's clauses in each block. */
  readonly inBlock: number[];
  clauses: number;
  edges: number;
}

export function formOf(literals: number): ClauseForm {
  return { length: literals <= SHORT ? literals : 0, lanes: literals <= SHARING_LANES ? 1 : SHARING_LANES };
}

/** The groups are in order of length. Each block gets an equal run of the edges, whatever their lengths. */
export function cutSegments(groups: readonly ClauseGroup[], bindingBytes: number, blocks: number): Segment[] {
  const mostEdges = Math.min(MOST_EDGES, Math.floor(bindingBytes / 4));
  const perBlock = sum(groups.map(({ length, firstEdges }) => length * firstEdges.length)) / blocks;
  const segments: Segment[] = [];
  let placed = 0;
  for (const group of groups) {
    if (group.length > Math.min(LONGEST, mostEdges)) {
      const problem = `a clause has ${group.length} literals, and it takes ${Math.min(LONGEST, mostEdges)}`;
      throw new CavityError(
        "device",
        `the problem is too large for the device: ${problem}; use the cpu engine`,
      );
    }
    const form = formOf(group.length);
    const count = group.firstEdges.length;
    const room = ({ clauses, edges }: Segment): number =>
      Math.min(
        form.lanes > 1 ? MOST_WORKGROUPS - clauses : Infinity,
        Math.floor((mostEdges - edges) / group.length),
      );
    for (let start = 0; start < count;) {
      let segment = segments.at(-1);
      if (segment?.length !== form.length || segment.lanes !== form.lanes || room(segment) === 0)
        segments.push(
          (segment = { ...form, parts: [], inBlock: Array<number>(blocks).fill(0), clauses: 0, edges: 0 }),
        );
      const block = Math.floor(placed / perBlock);
      const leftInBlock = Math.max(1, Math.ceil(((block + 1) * perBlock - placed) / group.length));
      const taken = Math.min(count - start, room(segment), leftInBlock);
      segment.parts.push(sliceGroup(group, start, (start += taken)));
      segment.inBlock[block] += taken;
      segment.clauses += taken;
      segment.edges += taken * group.length;
      placed += taken * group.length;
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
