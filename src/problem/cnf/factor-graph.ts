import type { Pace } from "../../base/pace.js";
import { COMPARED_LENGTH } from "../../generated/passes-map.js";
import { TRUE } from "./assignment.js";
import { convertLiterals } from "./clause-passes.js";
import type { Formula } from "./formula.js";

/**
 * A formula as the algorithms want it: no repeated literals and no tautologies. Variables count from 0, and
 * a literal is 2·variable + sign, so `literal ^ 1` negates it. An edge is an index into `literals`.
 */
export interface FactorGraph {
  readonly variables: number;
  readonly clauses: number;
  /** Shape [clauses + 1]: where each clause's edges begin. */
  readonly offsets: Int32Array;
  /** Shape [edges]. */
  readonly literals: Int32Array;
  /** The lengths of the shortest and the longest clause; both are 0 without clauses. */
  readonly shortest: number;
  readonly longest: number;
  /**
   * Shape [edges], if any clause is soft: the ε of the edge's clause, which multiplies the clause's messages by 1 − ε.
   * A hard clause has ε = 0. Only the engines read this array, under ρSP alone, and anew at each restart.
   */
  readonly softness?: Float32Array;
  /**
   * Shape [2·variables], if literals have weights: the logarithm of each weight. Only the engines and `LogBeliefs` read
   * this array, and it is meant for BP alone.
   */
  readonly fields?: Float64Array;
  /** So many of the last clauses are assumptions, of one literal each. CDCL can tell which of them a refutation needs. */
  readonly assumed?: number;
  /** Shape [variables], if unused variables have been taken out: each variable's number before that. */
  readonly origins?: Int32Array;
}

/** The logarithm that stands for a weight of 0. No other weight has so small a logarithm. */
const LEAST_LOG_FACTOR = -1e8;

/**
 * The logarithm of the factor that a variable's field puts into a literal's ∏(1 − η). The larger of a variable's two
 * factors is 1.
 */
export function logFactorOf(fields: Float64Array, literal: number): number {
  return Math.max(LEAST_LOG_FACTOR, Math.min(0, fields[literal ^ 1] - fields[literal])) || 0;
}

/** A factor graph of the first `clauses` clauses in these arrays, which are not copied. */
export function graphOf(
  variables: number,
  clauses: number,
  offsets: Int32Array,
  literals: Int32Array,
): FactorGraph {
  let shortest = clauses > 0 ? offsets[1] : 0;
  let longest = shortest;
  for (let clause = 1; clause < clauses; clause++) {
    const length = offsets[clause + 1] - offsets[clause];
    if (length < shortest) shortest = length;
    if (length > longest) longest = length;
  }
  return {
    variables,
    clauses,
    offsets: offsets.subarray(0, clauses + 1),
    literals: literals.subarray(0, offsets[clauses]),
    shortest,
    longest,
  };
}

/** The same graph, followed by a clause for each of these literals. */
export function withUnits<Graph extends FactorGraph>(graph: Graph, units: readonly number[]): Graph {
  if (units.length === 0) return graph;
  const offsets = new Int32Array(graph.offsets.length + units.length);
  const literals = new Int32Array(graph.literals.length + units.length);
  offsets.set(graph.offsets);
  literals.set(graph.literals);
  literals.set(units, graph.literals.length);
  for (let clause = graph.offsets.length; clause < offsets.length; clause++)
    offsets[clause] = offsets[clause - 1] + 1;
  return { ...graph, ...graphOf(graph.variables, offsets.length - 1, offsets, literals) };
}

export function withAssumptions<Graph extends FactorGraph>(graph: Graph, literals: readonly number[]): Graph {
  return { ...withUnits(graph, literals), assumed: literals.length };
}

/** The literals in a clause, on average. */
export function meanLengthOf({ literals, clauses }: FactorGraph): number {
  return literals.length / Math.max(1, clauses);
}

export function fromDimacs(literal: number): number {
  const sign = literal >> 31;
  return 2 * ((literal ^ sign) - sign - 1) - sign;
}

export function toDimacs(literal: number): number {
  return ((literal >> 1) + 1) * (1 - 2 * (literal & 1));
}

/** The value of its variable that makes a literal true. */
export function satisfying(literal: number): number {
  return TRUE + (literal & 1);
}

/** A factor graph, and the index in the formula of each tautology that it leaves out. */
export type FormulaGraph = FactorGraph & { readonly tautologies: readonly number[] };

/** Whether a clause that is too long for `convertLiterals` to check holds a variable twice. */
async function repeatsInLongClause(
  { variables, clauses, offsets, literals }: FactorGraph,
  pace: Pace,
): Promise<boolean> {
  // Shape [variables]: one past the last clause so far that holds the variable.
  const lastClauses = new Int32Array(variables);
  let repeats = false;
  await pace.inRanges(clauses, (start, end) => {
    for (let clause = start; clause < end; clause++) {
      if (offsets[clause + 1] - offsets[clause] <= COMPARED_LENGTH) continue;
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
        if (lastClauses[literals[edge] >> 1] > clause) repeats = true;
        lastClauses[literals[edge] >> 1] = clause + 1;
      }
    }
  });
  return repeats;
}

/** Takes repeated literals and tautologies out of converted `literals`, in place. */
async function withoutRepeats(formula: Formula, literals: Int32Array, pace: Pace): Promise<FormulaGraph> {
  const offsets = new Int32Array(formula.clauses + 1);
  // Shape [variables]: the sign with which the current clause holds the variable, as a value.
  const held = new Uint8Array(formula.variables);
  const tautologies: number[] = [];
  await pace.inRanges(formula.clauses, (start, end) => {
    let kept = start - tautologies.length;
    let edges = offsets[kept];
    for (let clause = start; clause < end; clause++) {
      let tautology = false;
      for (let index = formula.offsets[clause]; index < formula.offsets[clause + 1]; index++) {
        const literal = literals[index];
        if (held[literal >> 1] === 0) {
          held[literal >> 1] = satisfying(literal);
          literals[edges++] = literal;
        } else if (held[literal >> 1] !== satisfying(literal)) tautology = true;
      }
      for (let edge = offsets[kept]; edge < edges; edge++) held[literals[edge] >> 1] = 0;
      if (tautology) {
        tautologies.push(clause);
        edges = offsets[kept];
      } else offsets[++kept] = edges;
    }
  });
  return {
    ...graphOf(formula.variables, formula.clauses - tautologies.length, offsets, literals),
    tautologies,
  };
}

/** Converts every literal into `into`, and says whether some clause holds a variable twice. */
async function convertAll(
  formula: Formula,
  into: Int32Array,
  pace: Pace,
): Promise<{ asGiven: FactorGraph; repeats: boolean }> {
  const { variables, clauses } = formula;
  const { shortest, longest, repeats } = await convertLiterals(formula, into, pace);
  const offsets = formula.offsets.subarray(0, clauses + 1);
  const asGiven = {
    variables,
    clauses,
    offsets,
    literals: into.subarray(0, offsets[clauses]),
    shortest,
    longest,
  };
  return {
    asGiven,
    repeats: repeats || (longest > COMPARED_LENGTH && (await repeatsInLongClause(asGiven, pace))),
  };
}

export async function buildFactorGraph(formula: Formula, pace: Pace): Promise<FormulaGraph> {
  const literals = new Int32Array(formula.literals.length);
  const { asGiven, repeats } = await convertAll(formula, literals, pace);
  return repeats ? withoutRepeats(formula, literals, pace) : { ...asGiven, tautologies: [] };
}

/**
 * As `buildFactorGraph`, but this overwrites the formula's own array, so the formula cannot be used afterwards.
 * `asGiven` has all the formula's clauses and literals, with any repeats.
 */
export async function turnIntoFactorGraph(
  formula: Formula,
  pace: Pace,
): Promise<{ graph: FactorGraph; asGiven: FactorGraph }> {
  const { asGiven, repeats } = await convertAll(formula, formula.literals, pace);
  return {
    graph: repeats ? await withoutRepeats(formula, formula.literals.slice(), pace) : asGiven,
    asGiven,
  };
}

/** The clauses that hold literal ℓ are `clauses[offsets[ℓ]]` up to `clauses[offsets[ℓ + 1]]`, exclusive. */
export interface Occurrences {
  /** Shape [2·variables + 1]. */
  readonly offsets: Int32Array;
  /** Shape [edges]. */
  readonly clauses: Int32Array;
}

export async function listOccurrences(graph: FactorGraph, pace: Pace): Promise<Occurrences> {
  // Each literal is counted two places after its own, so that filling the lists leaves each list's start in the
  // literal's own place.
  const offsets = new Int32Array(2 * graph.variables + 2);
  const clauses = new Int32Array(graph.literals.length);
  await pace.inRanges(graph.literals.length, (start, end) => {
    const literals = graph.literals;
    for (let edge = start; edge < end; edge++) offsets[literals[edge] + 2]++;
  });
  await pace.inRanges(2 * graph.variables, (start, end) => {
    for (let literal = start; literal < end; literal++) offsets[literal + 2] += offsets[literal + 1];
  });
  await pace.inRanges(graph.clauses, (start, end) => {
    const { offsets: firstEdge, literals } = graph;
    for (let clause = start; clause < end; clause++) {
      for (let edge = firstEdge[clause]; edge < firstEdge[clause + 1]; edge++) {
        clauses[offsets[literals[edge] + 1]++] = clause;
      }
    }
  });
  return { offsets: offsets.subarray(0, -1), clauses };
}
