// From an engine's messages to what a user reads. Weights that follow from messages are computed in f64, whichever
// engine passed the messages.
import { reserveHeap } from "#platform";
import { MOST_PRESIZED } from "../base/arrays.js";
import type { Pace } from "../base/pace.js";
import type { Values } from "../engine/engine.js";
import type { Weights } from "../engine/reference/equations.js";
import { EXACT_FLOOR, Messages } from "../engine/reference/messages.js";
import { traitsOf } from "../engine/rule.js";
import type { Rule } from "../engine/rule.js";
import { FALSE, FREE, TRUE } from "../problem/cnf/assignment.js";
import { toDimacs } from "../problem/cnf/factor-graph.js";
import type { FactorGraph, FormulaGraph } from "../problem/cnf/factor-graph.js";

/** About what one row takes on the heap. */
const ROW_BYTES = 130;

/** A variable's weights, which sum to 1. `free` is 0 for BP. */
export interface VariableWeights {
  /** The variable's number, from 1. */
  readonly variable: number;
  readonly true: number;
  readonly false: number;
  readonly free: number;
  /** For WP: warnings towards true less warnings towards false. */
  readonly field?: number;
}

/** Which clause and which literal each edge joins. Both arrays have one entry for each edge, clause by clause. */
export interface Wiring {
  /** Each edge's clause, from 1, in the order of the formula. */
  readonly clauses: Int32Array;
  /** Each edge's DIMACS literal. */
  readonly literals: Int32Array;
}

/** The message η from a clause to the variable of one of its literals. */
export interface EdgeMessage {
  /** The clause's number, from 1, in the order of the formula. */
  readonly clause: number;
  readonly literal: number;
  readonly message: number;
}

/** What gives a free variable's weights. */
export interface Beliefs {
  weightsOf(variable: number): Weights;
  /** Warnings towards true less warnings towards false. Only warning propagation has this figure. */
  localField?(variable: number): number;
}

export async function beliefsFrom(
  graph: FactorGraph,
  rule: Rule,
  messages: Float64Array,
  values: Values,
  pace: Pace,
): Promise<Beliefs> {
  const state = await Messages.from(graph, rule, values, messages, pace);
  return traitsOf(rule).discrete ? state : { weightsOf: (variable) => state.weightsOf(variable) };
}

export async function weightsOf(beliefs: Beliefs, values: Values, pace: Pace): Promise<VariableWeights[]> {
  reserveHeap(ROW_BYTES * values.length);
  const rows: VariableWeights[] = [];
  await pace.forEach(values.length, (index) => {
    const value = values[index];
    const { first, second, free } =
      value === FREE
        ? beliefs.weightsOf(index)
        : { first: +(value === TRUE), second: +(value === FALSE), free: 0 };
    const row = { variable: index + 1, true: first, false: second, free };
    rows.push(beliefs.localField ? { ...row, field: beliefs.localField(index) } : row);
  });
  return rows;
}

/**
 * The same rows as `weightsOf` gives, from an engine's `readWeights`. `fields` has each variable's local field, under
 * warning propagation.
 */
export function weightRows(weights: Float64Array, values: Values, fields?: Int32Array): VariableWeights[] {
  reserveHeap(ROW_BYTES * values.length);
  const rows = new Array<VariableWeights>(Math.min(values.length, MOST_PRESIZED));
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const row = {
      variable: index + 1,
      true: value === FREE ? weights[3 * index] : Number(value === TRUE),
      false: value === FREE ? weights[3 * index + 1] : Number(value === FALSE),
      free: value === FREE ? weights[3 * index + 2] : 0,
    };
    rows[index] = fields ? { ...row, field: fields[index] } : row;
  }
  return rows;
}

/** Shape [variables]: warnings towards true less warnings towards false. `etas` has the shape [edges]. */
export function localFields({ variables, literals }: FactorGraph, etas: Float32Array): Int32Array {
  const fields = new Int32Array(variables);
  for (let edge = 0; edge < literals.length; edge++)
    if (etas[edge] === 1) fields[literals[edge] >> 1] += 1 - 2 * (literals[edge] & 1);
  return fields;
}

/** Below this, a message 1 − η is known only as far as the floor and the tolerance allow, and has no relative precision. */
const TINY_MESSAGE = 1e-4;
/** A variable's weights are unresolved if knowing such a message better might move them by this much. */
const UNRESOLVED_FROM = 1e-3;

export function hasTinyMessage({ literals }: FactorGraph, messages: Float64Array, values: Values): boolean {
  for (let edge = 0; edge < literals.length; edge++)
    if (messages[edge] < TINY_MESSAGE && values[literals[edge] >> 1] === FREE) return true;
  return false;
}

/** The first variable, from 0, that leans against a clause's tiny message, when that is not at its true value. */
export async function firstUnresolved(
  graph: FactorGraph,
  rule: Rule,
  messages: Float64Array,
  values: Values,
  pace: Pace,
): Promise<number | undefined> {
  const state = await Messages.from(graph, rule, values, messages, pace);
  let found: number | undefined;
  await pace.forEach(graph.clauses, (clause) => {
    let updates: number[] | undefined;
    for (let edge = graph.offsets[clause]; edge < graph.offsets[clause + 1] && found === undefined; edge++) {
      const [literal, message] = [graph.literals[edge], messages[edge]];
      if (message >= TINY_MESSAGE || values[literal >> 1] !== FREE) continue;
      const update = (updates ??= state.update(clause))[edge - graph.offsets[clause]];
      const error = update <= EXACT_FLOOR ? 1 : Math.abs(1 - update / message);
      const against = state.weightsOf(literal >> 1)[literal & 1 ? "first" : "second"];
      if (against * error > UNRESOLVED_FROM) found = literal >> 1;
    }
  });
  return found;
}

/**
 * Returns a function from a clause of the graph to its number in the formula, from 1, which also counts tautologies.
 * The function must be called with rising clauses.
 */
export function clauseNumbering({ tautologies }: FormulaGraph): (clause: number) => number {
  let skipped = 0;
  return (clause) => {
    while (skipped < tautologies.length && tautologies[skipped] <= clause + skipped) skipped++;
    return clause + skipped + 1;
  };
}

/** Each edge's clause and literal. Tautologies and repeated literals have no edges. */
export function wiringOf(graph: FormulaGraph): Wiring {
  const { offsets, literals: source } = graph;
  const numberOf = clauseNumbering(graph);
  const clauses = new Int32Array(source.length);
  const literals = new Int32Array(source.length);
  for (let clause = 0, edge = 0; clause < graph.clauses; clause++) {
    const number = numberOf(clause);
    for (const end = offsets[clause + 1]; edge < end; edge++) {
      clauses[edge] = number;
      literals[edge] = toDimacs(source[edge]);
    }
  }
  return { clauses, literals };
}

/** One row for each edge of `wiringOf`. `messages` holds each 1 − η. */
export function edgesOf(graph: FormulaGraph, messages: Float64Array): EdgeMessage[] {
  reserveHeap(ROW_BYTES * graph.literals.length);
  const { clauses, literals } = wiringOf(graph);
  const rows: EdgeMessage[] = [];
  for (let edge = 0; edge < literals.length; edge++)
    rows.push({ clause: clauses[edge], literal: literals[edge], message: 1 - messages[edge] });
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
