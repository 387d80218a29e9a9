// From an engine's messages to what a user reads. This is done in f64, whichever engine passed them.
import { reserveHeap } from "#platform";
import type { Pace } from "../base/pace.js";
import type { Values } from "../engine/engine.js";
import { Messages } from "../engine/reference/messages.js";
import { traitsOf } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import { FALSE, FREE, TRUE } from "../problem/cnf/assignment.js";
import { toDimacs } from "../problem/cnf/factor-graph.js";
import type { FactorGraph, FormulaGraph } from "../problem/cnf/factor-graph.js";

/** About what one row takes on the heap. */
const ROW_BYTES = 130;

/** A variable's weights, which sum to 1. `free` is 0 for BP. */
export interface VariableWeights {
  readonly variable: number;
  readonly true: number;
  readonly false: number;
  readonly free: number;
  /** For WP: warnings towards true less warnings towards false. */
  readonly field?: number;
}

/** The message η from a clause to the variable of one of its literals. */
export interface EdgeMessage {
  /** From 1, in the order of the formula. */
  readonly clause: number;
  readonly literal: number;
  readonly message: number;
}

export async function weightsOf(
  graph: FactorGraph,
  rule: Rule,
  messages: Float64Array,
  values: Values,
  pace: Pace,
): Promise<VariableWeights[]> {
  reserveHeap(ROW_BYTES * graph.variables);
  const state = new Messages(graph, rule, values);
  await state.setAll(messages, pace);
  const { discrete } = traitsOf(rule);
  const rows: VariableWeights[] = [];
  await pace.inRanges(graph.variables, (start, end) => {
    for (let index = start; index < end; index++) {
      const value = values[index];
      const { first, second, free } =
        value === FREE
          ? state.weightsOf(index)
          : { first: +(value === TRUE), second: +(value === FALSE), free: 0 };
      const row = { variable: index + 1, true: first, false: second, free };
      rows.push(discrete ? { ...row, field: state.localField(index) } : row);
    }
  });
  return rows;
}

/** Tautologies and repeated literals have no edges. */
export function edgesOf(graph: FormulaGraph, messages: Float64Array): EdgeMessage[] {
  reserveHeap(ROW_BYTES * graph.literals.length);
  const rows: EdgeMessage[] = [];
  for (let clause = 0, skipped = 0; clause < graph.clauses; clause++) {
    while (graph.tautologies[skipped] === clause + skipped) skipped++;
    for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1]; edge++) {
      rows.push({
        clause: clause + skipped + 1,
        literal: toDimacs(graph.literals[edge]),
        message: 1 - messages[edge],
      });
    }
  }
  return rows;
}

/** The first variable, from 0, that gets warnings of both signs. */
export function warnedBothWays(graph: FactorGraph, messages: Float64Array): number | undefined {
  const signs = new Uint8Array(graph.variables);
  graph.literals.forEach((literal, edge) => {
    if (messages[edge] === 0) signs[literal >> 1] |= 1 << (literal & 1);
  });
  const variable = signs.indexOf(3);
  return variable < 0 ? undefined : variable;
}
