import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import type { FactorGraph } from "./factor-graph.js";
import { isSatisfied } from "./simplify.js";

function clauseAt({ offsets, clauses }: FactorGraph, edge: number): number {
  let low = 0;
  for (let high = clauses; high - low > 1;) {
    const middle = (low + high) >>> 1;
    if (offsets[middle] <= edge) low = middle;
    else high = middle;
  }
  return low;
}

/** One pass over the edges, with a bit for each variable so that its table stays in the cache. */
async function clausesHolding(
  graph: FactorGraph,
  variables: readonly number[],
  pace: Pace,
): Promise<number[]> {
  const wanted = new Int32Array((graph.variables >> 5) + 1);
  for (const variable of variables) wanted[variable >> 5] |= 1 << variable;
  const clauses: number[] = [];
  await pace.inRanges(graph.literals.length, (start, end) => {
    const { literals } = graph;
    for (let edge = start; edge < end; edge++) {
      const variable = literals[edge] >> 1;
      if ((wanted[variable >> 5] >> variable) & 1) clauses.push(clauseAt(graph, edge));
    }
  });
  return clauses;
}

/**
 * Frees the `fixed` variables of the given clauses, and then, `depth` times over, those of each clause that holds a
 * freed variable and is no longer satisfied by a fixed one.
 */
export async function freeAround(
  graph: FactorGraph,
  fixed: Assignment,
  clauses: readonly number[],
  depth: number,
  pace: Pace,
): Promise<Assignment> {
  const values = fixed.slice();
  for (let level = 0, open = clauses; ; level++) {
    const freed = [];
    for (const clause of open) {
      for (const literal of graph.literals.subarray(graph.offsets[clause], graph.offsets[clause + 1])) {
        if (values[literal >> 1] !== FREE) freed.push(literal >> 1);
        values[literal >> 1] = FREE;
      }
    }
    if (level === depth || freed.length === 0) return values;
    open = (await clausesHolding(graph, freed, pace)).filter((clause) => !isSatisfied(graph, values, clause));
  }
}
