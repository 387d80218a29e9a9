// Finds what contradicts itself in a stepping engine's values and messages. This runs on the host when a user asks, so
// that a sweep pays nothing for it.
import type { Pace } from "../base/pace.js";
import type { Values } from "../engine/engine.js";
import { FREE } from "../problem/cnf/assignment.js";
import type { FormulaGraph } from "../problem/cnf/factor-graph.js";
import { clauseNumbering } from "./readout.js";

/** What contradicts itself in an engine's state. Both lists count from 1, and are in rising order. */
export interface Contradictions {
  /** The clauses in which every literal is fixed to false. */
  readonly clauses: number[];
  /**
   * The free variables that one clause forces to be true and another to be false. A clause forces a variable if all of
   * its other literals are fixed to false, or if its message η is within 1e-6 of 1.
   */
  readonly variables: number[];
}

/**
 * A message counts as certain from this value. The tuned engines' messages stop short of 1, and fall a little further
 * short at each clause of a chain.
 */
const CERTAIN_FROM = 1 - 1e-6;

/** `etas` has the shape [edges]. */
export async function findContradictions(
  graph: FormulaGraph,
  values: Values,
  etas: Float32Array,
  pace: Pace,
): Promise<Contradictions> {
  const { offsets, literals } = graph;
  const violated: number[] = [];
  /** Shape [2·variables]: 1 for a literal that a clause forces to be true. */
  const forced = new Uint8Array(2 * graph.variables);
  const isFalse = new Uint8Array(2 * graph.variables);
  for (let literal = 0; literal < isFalse.length; literal++)
    isFalse[literal] = (values[literal >> 1] >> (~literal & 1)) & 1;
  await pace.inRanges(graph.clauses, (start, end) => {
    for (let clause = start, edge = offsets[start]; clause < end; clause++) {
      // The literals that are not false: their number, and their sum, which is the literal itself if there is only one.
      let open = 0;
      let lone = 0;
      for (const next = offsets[clause + 1]; edge < next; edge++) {
        const literal = literals[edge];
        const isOpen = 1 - isFalse[literal];
        open += isOpen;
        lone = (lone + isOpen * literal) | 0;
        if (etas[edge] >= CERTAIN_FROM) forced[literal] = 1;
      }
      if (open === 0) violated.push(clause);
      if (open === 1) forced[lone] = 1;
    }
  });
  const variables: number[] = [];
  for (let variable = 0; variable < graph.variables; variable++)
    if (forced[2 * variable] & forced[2 * variable + 1] && values[variable] === FREE)
      variables.push(variable + 1);
  return { clauses: violated.map(clauseNumbering(graph)), variables };
}
