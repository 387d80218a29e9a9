import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import type { FactorGraph } from "./factor-graph.js";
import { listViolated } from "./simplify.js";

/**
 * Frees the `fixed` variables of the given clauses. Then, `depth` times over, it frees the variables of each clause
 * that holds a freed variable and is no longer satisfied by a fixed variable.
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
    open = await listViolated(graph, values, pace, freed);
  }
}
