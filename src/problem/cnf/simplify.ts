import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { graphOf } from "./factor-graph.js";
import type { FactorGraph } from "./factor-graph.js";

/** Whether a clause holds a true literal. */
export function isSatisfied(graph: FactorGraph, values: Assignment | Uint32Array, clause: number): boolean {
  let satisfied = 0;
  for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++) {
    const literal = graph.literals[edge];
    satisfied |= values[literal >> 1] >> (literal & 1);
  }
  return (satisfied & 1) === 1;
}

export function satisfiesAll({ clauses, offsets, literals }: FactorGraph, values: Assignment): boolean {
  for (let clause = 0, edge = 0; clause < clauses; clause++) {
    let satisfied = 0;
    for (const end = offsets[clause + 1]; edge < end; edge++)
      satisfied |= values[literals[edge] >> 1] >> (literals[edge] & 1);
    if ((satisfied & 1) === 0) return false;
  }
  return true;
}

export async function listViolated(graph: FactorGraph, values: Assignment, pace: Pace): Promise<number[]> {
  const violated: number[] = [];
  await pace.inRanges(graph.clauses, (start, end) => {
    const { offsets, literals } = graph;
    for (let clause = start, edge = offsets[start]; clause < end; clause++) {
      let satisfied = 0;
      for (const next = offsets[clause + 1]; edge < next; edge++)
        satisfied |= values[literals[edge] >> 1] >> (literals[edge] & 1);
      if ((satisfied & 1) === 0) violated.push(clause);
    }
  });
  return violated;
}

/** Fills `degrees`, of shape [2·variables], with the number of unsatisfied clauses that hold each literal. */
export function countDegrees(
  graph: FactorGraph,
  values: Uint32Array,
  degrees: Float32Array | Float64Array,
): void {
  degrees.fill(0);
  for (let clause = 0; clause < graph.clauses; clause++) {
    if (isSatisfied(graph, values, clause)) continue;
    for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++)
      degrees[graph.literals[edge]]++;
  }
}

/** The graph over only the variables that occur in it, and what each of those was numbered before. */
export function withoutUnused(graph: FactorGraph): { graph: FactorGraph; used: Int32Array } {
  const used = Int32Array.from(new Set(graph.literals.map((literal) => literal >> 1))).sort();
  const numbers = new Map(Array.from(used, (variable, number) => [variable, number]));
  const literals = graph.literals.map((literal) => 2 * (numbers.get(literal >> 1) ?? 0) + (literal & 1));
  return { graph: { ...graph, variables: used.length, literals }, used };
}

/** What is left under a partial assignment: the unsatisfied clauses without their false literals. */
export async function simplify(graph: FactorGraph, assignment: Assignment, pace: Pace): Promise<FactorGraph> {
  const offsets = new Int32Array(graph.clauses + 1);
  const literals = new Int32Array(graph.literals.length);
  let clauses = 0;
  await pace.inRanges(graph.clauses, (start, end) => {
    const { offsets: sourceOffsets, literals: source } = graph;
    let kept = clauses;
    for (let clause = start; clause < end; clause++) {
      // Each literal and clause is written, and kept by moving on: a branch here would be a coin toss.
      let edges = offsets[kept];
      let satisfied = 0;
      for (let edge = sourceOffsets[clause]; edge < sourceOffsets[clause + 1]; edge++) {
        const literal = source[edge];
        const value = assignment[literal >> 1];
        literals[edges] = literal;
        edges += +(value === FREE);
        satisfied |= value >> (literal & 1);
      }
      offsets[kept + 1] = edges;
      kept += ~satisfied & 1;
    }
    clauses = kept;
  });
  return graphOf(graph.variables, clauses, offsets, literals);
}

/** The same graph, less its empty clauses. */
export function withoutEmpty(graph: FactorGraph): FactorGraph {
  if (graph.shortest > 0) return graph;
  const offsets = graph.offsets.filter((offset, clause, all) => clause === 0 || offset > all[clause - 1]);
  return graphOf(graph.variables, offsets.length - 1, offsets, graph.literals);
}
