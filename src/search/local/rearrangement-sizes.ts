// Estimates how many flips it would take to change each variable without breaking any clause. rearrangement.ts follows
// these estimates when it repairs an assignment.
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pace } from "../../base/pace.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph, Occurrences } from "../../problem/cnf/factor-graph.js";

/** Variables are settled in order of size, to within one of so many buckets for each doubling. */
const BUCKETS_PER_DOUBLING = 4;
/**
 * A variable whose rearrangement would be larger than this counts as frozen, since the branches of so large a tree
 * always meet.
 */
export const FROZEN_SIZE = 2 ** 14;
const NOBODY = -1;

/** Returns each clause's owner, the variable that alone satisfies it, and adds 1 to that variable's `owned`. */
async function findOwners(
  graph: FactorGraph,
  values: Assignment,
  owned: Int32Array,
  pace: Pace,
): Promise<Int32Array> {
  const owners = new Int32Array(graph.clauses);
  await pace.inRanges(graph.clauses, (start, end) => {
    const { offsets, literals } = graph;
    for (let clause = start; clause < end; clause++) {
      let count = 0;
      let owner = 0;
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
        const holds = (values[literals[edge] >> 1] >> (literals[edge] & 1)) & 1;
        count += holds;
        owner |= (literals[edge] >> 1) & -holds;
      }
      owners[clause] = count === 1 ? owner : NOBODY;
      if (count === 1) owned[owner]++;
    }
  });
  return owners;
}

/**
 * Shape [variables]: the flips in each variable's smallest rearrangement, if the formula were a tree. A variable's size
 * is 1, plus for each clause that it owns the least size among that clause's other variables. So sizes can be settled
 * from the smallest up, as in Knuth, "A generalization of Dijkstra's algorithm".
 */
export async function rearrangementSizes(
  graph: FactorGraph,
  { offsets, clauses }: Occurrences,
  values: Assignment,
  pace: Pace,
): Promise<Float32Array> {
  // For each variable, the number of its owned clauses that are not settled yet. Once that is 0, the entry links to the
  // next variable in the same bucket.
  const pending = new Int32Array(graph.variables);
  const owners = await findOwners(graph, values, pending, pace);
  const heads = new Int32Array(BUCKETS_PER_DOUBLING * Math.log2(FROZEN_SIZE)).fill(NOBODY);
  const sums = new Float32Array(graph.variables).fill(1);
  const sizes = new Float32Array(graph.variables).fill(FROZEN_SIZE);
  const enqueue = (variable: number): void => {
    const bucket = Math.floor(BUCKETS_PER_DOUBLING * Math.log2(sums[variable]));
    if (bucket >= heads.length) return;
    pending[variable] = heads[bucket];
    heads[bucket] = variable;
  };
  const settleSome = (bucket: number): void => {
    for (let left = RANGE_SIZE; left > 0 && heads[bucket] !== NOBODY; left--) {
      const variable = heads[bucket];
      heads[bucket] = pending[variable];
      sizes[variable] = sums[variable];
      const falseLiteral = 2 * variable + (values[variable] & 1);
      for (let at = offsets[falseLiteral]; at < offsets[falseLiteral + 1]; at++) {
        const owner = owners[clauses[at]];
        if (owner === NOBODY) continue;
        owners[clauses[at]] = NOBODY;
        sums[owner] += sums[variable];
        if (--pending[owner] === 0) enqueue(owner);
      }
    }
  };
  for (let variable = 0; variable < graph.variables; variable++)
    if (pending[variable] === 0) enqueue(variable);
  for (let bucket = 0; bucket < heads.length; bucket++)
    for (; heads[bucket] !== NOBODY; await pace.yield()) settleSome(bucket);
  return sizes;
}
