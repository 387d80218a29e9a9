import { CavityError } from "../../base/errors.js";
import { sliceGroup } from "../clause-groups.js";
import type { ClauseGroup } from "../clause-groups.js";
import { ITEMS_PER_WORKGROUP, MOST_WORKGROUPS } from "./device-loop.js";

/** The longest clause that short-clauses.wgsl unrolls. */
const SHORT = 8;
/** lavapipe silently ends a loop after some 30,000 turns, and an invocation takes every 64th edge twice. */
const LONGEST = 2 ** 19;

/** Clauses that share their buffers: short ones of one length, or long ones of any. */
export interface Shard {
  /** 0 for long clauses. */
  readonly length: number;
  readonly parts: ClauseGroup[];
  clauses: number;
  edges: number;
}

/** Cuts clause groups, in order of length, into shards that each fit one binding and one dispatch. */
export function cutShards(groups: readonly ClauseGroup[], bindingBytes: number, pieces: number): Shard[] {
  const mostEdges = Math.floor(bindingBytes / 4);
  const shards: Shard[] = [];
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
    const room = ({ clauses, edges }: Shard): number =>
      Math.min(mostClauses - clauses, Math.floor((mostEdges - edges) / group.length));
    for (let start = 0; start < count;) {
      let shard = shards.at(-1);
      if (shard?.length !== length || room(shard) === 0)
        shards.push((shard = { length, parts: [], clauses: 0, edges: 0 }));
      const taken = Math.min(count - start, room(shard));
      shard.parts.push(sliceGroup(group, start, (start += taken)));
      shard.clauses += taken;
      shard.edges += taken * group.length;
    }
  }
  return shards;
}

/** Shape [clauses + 1]: where each clause's edges begin within the shard. */
export function offsetsOf(shard: Shard): Uint32Array {
  const offsets = new Uint32Array(shard.clauses + 1);
  let clause = 0;
  for (const { length, firstEdges } of shard.parts) {
    for (const end = clause + firstEdges.length; clause < end; clause++)
      offsets[clause + 1] = offsets[clause] + length;
  }
  return offsets;
}

/** Visits each edge with its place in the shard and its number in the factor graph. */
export function forEachEdge(shard: Shard, visit: (place: number, edge: number) => void): void {
  let place = 0;
  for (const { length, firstEdges } of shard.parts) {
    for (let clause = 0; clause < firstEdges.length; clause++) {
      for (let index = 0; index < length; index++) visit(place++, firstEdges[clause] + index);
    }
  }
}
