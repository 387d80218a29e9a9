// A constraint problem as a formula, for CDCL and local search. Each value of each variable is a Boolean variable. A
// forbidden tuple becomes a clause, and a table of allowed tuples becomes clauses that demand support for each value.
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { Encoding } from "../cnf/direct-encoding.js";
import { ANY } from "./csp.js";
import type { Constraint, Csp } from "./csp.js";

const ITEMS_PER_PAUSE = 1 << 12;
/** A position's wildcard tuples are repeated in the clause of each of its values, unless that takes more literals than this. */
const MOST_REPEATED = 1 << 12;

const tuplesPerPause = (scope: readonly number[]): number => Math.ceil((2 * ITEMS_PER_PAUSE) / scope.length);

/**
 * Encodes a table of allowed tuples: each value needs an allowed tuple that holds it. Unit propagation then prunes as
 * DTP does.
 */
function* encodeAllowed(encoding: Encoding, { scope, table: { sizes, tuples } }: Constraint): Pausing {
  // For each position, the tuples that support each value. The tuples under ANY support every value.
  const supports: Map<number, number[]>[] = [];
  yield* forEach(sizes.length, () => supports.push(new Map()));
  const direct = scope.length === 2 && !tuples.includes(ANY);
  const addTuple = (at: number): void => {
    const chosen = direct ? 0 : encoding.fresh();
    scope.forEach((variable, position) => {
      const value = tuples[at + position];
      const support = direct ? encoding.has(scope[1 - position], tuples[at + 1 - position]) : chosen;
      if (!supports[position].get(value)?.push(support)) supports[position].set(value, [support]);
      if (!direct && value !== ANY) encoding.add([chosen ^ 1, encoding.has(variable, value)]);
    });
  };
  yield* forEach(
    tuples.length / scope.length,
    (tuple) => addTuple(tuple * scope.length),
    tuplesPerPause(scope),
  );
  for (const [position, own] of supports.entries()) {
    let wild = own.get(ANY) ?? [];
    if (wild.length > 1 && wild.length * sizes[position] > MOST_REPEATED) {
      const someWild = encoding.fresh();
      encoding.add([someWild ^ 1].concat(wild));
      wild = [someWild];
    }
    const addValue = (value: number): void =>
      encoding.add([encoding.has(scope[position], value) ^ 1, ...new Set(own.get(value)), ...wild]);
    yield* forEach(sizes[position], addValue, ITEMS_PER_PAUSE);
  }
}

/** The most literals that the clauses of `encodeByCompletions` may have, for each entry of the table's tuples. */
const MOST_COMPLETIONS = 4;

/** Whether a table of three variables has so many tuples that most pairs of values are part of one, as in x + y = z. */
function suitsCompletions({ scope, table: { sizes, tuples } }: Constraint): boolean {
  if (scope.length !== 3 || new Set(scope).size < 3 || tuples.includes(ANY)) return false;
  const [a, b, c] = sizes;
  return a * b + a * c + b * c <= MOST_COMPLETIONS * tuples.length;
}

/**
 * Any two values of a table of three variables imply one of the values that complete them to an allowed tuple. That
 * needs no variable for a tuple, so learnt clauses speak of values alone, and are much shorter.
 */
function* encodeByCompletions(encoding: Encoding, { scope, table: { sizes, tuples } }: Constraint): Pausing {
  for (const [one, other, last] of [
    [0, 1, 2],
    [0, 2, 1],
    [1, 2, 0],
  ]) {
    const completions = new Map<number, Set<number>>();
    yield* forEach(
      tuples.length / 3,
      (tuple) => {
        const pair = tuples[3 * tuple + one] * sizes[other] + tuples[3 * tuple + other];
        completions.set(
          pair,
          (completions.get(pair) ?? new Set<number>()).add(
            encoding.has(scope[last], tuples[3 * tuple + last]),
          ),
        );
      },
      ITEMS_PER_PAUSE,
    );
    yield* forEach(
      sizes[one] * sizes[other],
      (pair) => {
        const given = [
          encoding.has(scope[one], Math.floor(pair / sizes[other])),
          encoding.has(scope[other], pair % sizes[other]),
        ];
        encoding.add([given[0] ^ 1, given[1] ^ 1, ...(completions.get(pair) ?? [])]);
      },
      ITEMS_PER_PAUSE,
    );
  }
}

function encodeForbidden(encoding: Encoding, { scope, table: { tuples } }: Constraint): Pausing {
  const addTuple = (tuple: number): void => {
    const clause = [];
    for (let position = 0, at = tuple * scope.length; position < scope.length; position++, at++)
      if (tuples[at] !== ANY) clause.push(encoding.has(scope[position], tuples[at]) ^ 1);
    encoding.add(clause);
  };
  return forEach(tuples.length / scope.length, addTuple, tuplesPerPause(scope));
}

export function* encodeCsp({ domains, constraints }: Csp): Pausing<Encoding> {
  const encoding = yield* Encoding.of(domains);
  for (let variable = 0; variable < domains.length; variable++) yield* encoding.atMostOne(variable);
  for (const constraint of constraints) {
    if (!constraint.table.allowed) yield* encodeForbidden(encoding, constraint);
    else yield* (suitsCompletions(constraint) ? encodeByCompletions : encodeAllowed)(encoding, constraint);
  }
  return encoding;
}
