import { IntList } from "../../base/int-list.js";
import type { Pace } from "../../base/pace.js";
import { FALSE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { visitOpenClauses } from "./clause-passes.js";
import type { OpenClauses } from "./clause-passes.js";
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

/** The clauses that hold no true literal. With `holding`, only those that hold one of these variables. */
export async function listViolated(
  graph: FactorGraph,
  values: Assignment,
  pace: Pace,
  holding?: readonly number[],
): Promise<number[]> {
  const violated: number[] = [];
  const note = ({ numbers, base }: OpenClauses): void => {
    for (const number of numbers) violated.push(base + number);
  };
  await visitOpenClauses(graph, values, note, pace, holding);
  return violated;
}

/** Fills `degrees`, of shape [2·variables], with the number of unsatisfied clauses that hold each literal. */
export function countDegrees(
  graph: FactorGraph,
  values: Uint32Array,
  degrees: Float32Array | Float64Array,
  pace: Pace,
): Promise<void> {
  degrees.fill(0);
  return pace.forEach(graph.clauses, (clause) => {
    if (isSatisfied(graph, values, clause)) return;
    for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++)
      degrees[graph.literals[edge]]++;
  });
}

/** The variables between two pauses. Nearly all are unused here, and take a nanosecond each. */
const VARIABLES_PER_PAUSE = 1 << 20;

/** The graph over only the variables that occur in it. */
export async function withoutUnused(
  graph: FactorGraph,
  pace: Pace,
): Promise<FactorGraph & { origins: Int32Array }> {
  const numbers = new Int32Array(graph.variables);
  const origins = new IntList();
  await pace.forEach(graph.literals.length, (edge) => (numbers[graph.literals[edge] >> 1] = 1));
  const renumber = (start: number, end: number): void => {
    for (let variable = start; variable < end; variable++) {
      if (numbers[variable] === 0) continue;
      numbers[variable] = origins.length;
      origins.push(variable);
    }
  };
  await pace.inRanges(numbers.length, renumber, VARIABLES_PER_PAUSE);
  const literals = graph.literals.slice();
  await pace.forEach(
    literals.length,
    (edge) => (literals[edge] = 2 * numbers[literals[edge] >> 1] + (literals[edge] & 1)),
  );
  return { ...graph, variables: origins.length, literals, origins: origins.view() };
}

/** Values for all the variables, from the values of the variables that occur. The other variables are false. */
export function withUnused(values: ArrayLike<number>, origins: Int32Array, variables: number): Assignment {
  const all = new Uint8Array(variables).fill(FALSE);
  for (let variable = 0; variable < origins.length; variable++) all[origins[variable]] = values[variable];
  return all;
}

/** What is left under a partial assignment: the unsatisfied clauses without their false literals. */
export async function simplify(graph: FactorGraph, assignment: Assignment, pace: Pace): Promise<FactorGraph> {
  const [offsets, literals] = [new IntList(), new IntList()];
  // The worst case is reserved, since memory that is never written costs nothing, and growing would copy.
  offsets.reserve(graph.clauses + 1);
  literals.reserve(graph.literals.length);
  offsets.push(0);
  const keep = (open: OpenClauses): void => {
    offsets.appendShifted(open.ends, 0, open.ends.length, literals.length);
    literals.append(open.literals, 0, open.literals.length);
  };
  await visitOpenClauses(graph, assignment, keep, pace);
  return graphOf(graph.variables, offsets.length - 1, offsets.view(), literals.view());
}

/** The same graph, less its empty clauses. */
export function withoutEmpty(graph: FactorGraph): FactorGraph {
  if (graph.shortest > 0) return graph;
  const offsets = graph.offsets.slice();
  let clauses = 0;
  for (let clause = 1; clause < offsets.length; clause++)
    if (offsets[clause] > offsets[clauses]) offsets[++clauses] = offsets[clause];
  return graphOf(graph.variables, clauses, offsets, graph.literals);
}
