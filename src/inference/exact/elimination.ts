// Chooses the order in which the exact counter branches. A counter is fast when its branches split the formula into
// parts, so it should branch first on the variables that separate the rest. Those are the variables that an elimination
// by fewest neighbours removes last.
import { range } from "../../base/arrays.js";
import type { Pace } from "../../base/pace.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";

/** A variable with more neighbours than this is not eliminated: branching would not get through so wide a separator. */
const MOST_WIDTH = 30;
/** The most work of an elimination, in pairs of neighbours. */
const MOST_WORK = 5e6;

/**
 * Shape [variables]: the round in which each variable is eliminated. Variables with the fewest neighbours go first, and
 * eliminating a variable joins its neighbours. No two variables of one round are neighbours, so each round halves a
 * chain.
 */
export async function eliminationRounds(
  { variables, clauses, offsets, literals }: FactorGraph,
  pace: Pace,
): Promise<Int32Array> {
  const rounds = new Int32Array(variables).fill(variables + 1);
  let work = variables;
  for (let clause = 0; clause < clauses; clause++) work += (offsets[clause + 1] - offsets[clause]) ** 2;
  if (work > MOST_WORK) return rounds;

  const neighbours = new Array<Set<number>>(variables);
  await pace.forEach(variables, (variable) => (neighbours[variable] = new Set()));
  const join = (members: Iterable<number>): void => {
    for (const one of members) for (const other of members) if (one !== other) neighbours[one].add(other);
  };
  const scopes = literals.map((literal) => literal >> 1);
  await pace.forEach(clauses, (clause) => join(scopes.subarray(offsets[clause], offsets[clause + 1])), 256);

  const touchedIn = new Int32Array(variables);
  for (let round = 1, left = range(variables); left.length > 0 && work < 2 * MOST_WORK; round++) {
    const width = left.reduce((least, variable) => Math.min(least, neighbours[variable].size), Infinity);
    if (width > MOST_WIDTH) break;
    const eliminate = (variable: number): void => {
      const own = neighbours[variable];
      if (touchedIn[variable] === round || own.size > Math.max(2, width + 1)) return;
      for (const other of own) {
        neighbours[other].delete(variable);
        touchedIn[other] = round;
      }
      join(own);
      rounds[variable] = round;
      work += own.size ** 2;
    };
    await pace.forEach(left.length, (index) => eliminate(left[index]), 256);
    work += left.length;
    left = left.filter((variable) => rounds[variable] > round);
  }
  return rounds;
}
