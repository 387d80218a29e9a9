import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import type { FactorGraph } from "./factor-graph.js";

/** In place of a value, this marks a variable that has been freed. */
const FREED = 4;

/**
 * Frees the `fixed` variables near the clauses that the `complete` assignment violates: first their own, and then,
 * `depth` times over, those of each clause that holds a freed variable and is no longer satisfied by a fixed one.
 */
export async function freeAroundViolations(
  graph: FactorGraph,
  fixed: Assignment,
  complete: Assignment,
  depth: number,
  pace: Pace,
): Promise<Assignment> {
  let values: Uint8Array = complete;
  const next = fixed.slice();
  for (let level = 0; level <= depth; level++) {
    const wanted = level === 0 ? 0 : FREED;
    await pace.inRanges(graph.clauses, (start, end) => {
      const [{ offsets, literals }, before] = [graph, values];
      for (let clause = start; clause < end; clause++) {
        let found = 0;
        for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
          const value = before[literals[edge] >> 1];
          found |= (value & FREED) | ((value >> (literals[edge] & 1)) & 1);
        }
        if (found !== wanted) continue;
        for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++)
          if (next[literals[edge] >> 1] !== FREE) next[literals[edge] >> 1] = FREED;
      }
    });
    values = next.slice();
  }
  for (let variable = 0; variable < next.length; variable++) next[variable] &= ~FREED;
  return next;
}
