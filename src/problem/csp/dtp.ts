// Deterministic token passing (DTP), which is arc consistency written as message passing. A token is a set of a
// variable's values. A constraint tells each variable which values it can still allow, and a variable passes on the
// intersection of what it is told. No value of a solution is ever lost.
import { range } from "../../base/arrays.js";
import { checkOption } from "../../base/options.js";
import { forEach, Pace } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Csp } from "./csp.js";
import { forcedAt } from "./forced.js";
import { Intersections } from "./intersections.js";
import { checkTokenLimits, TOKEN_LIMITS } from "./token-limits.js";
import { fullToken } from "./tokens.js";
import { wiringOf } from "./wiring.js";

export interface DtpOptions {
  /** The first token from each constraint to each position of its scope. Full tokens by default. */
  readonly initial?: readonly (readonly number[])[];
  /** The most iterations. By default DTP runs until nothing changes, which from full tokens always happens. */
  readonly iterations?: number;
  /** Seconds of wall time, after which an error with the code "stopped" is thrown. */
  readonly time?: number;
}

export interface DtpResult {
  /** The token of the values that are left to each variable. No solution that lay within the initial tokens is lost. */
  readonly tokens: number[];
  /** The token from each constraint to each position of its scope. */
  readonly messages: number[][];
  readonly iterations: number;
  /** Whether a token became empty, which ends the run. */
  readonly contradiction: boolean;
}

/**
 * Passes tokens by flooding, but visits only what the last iteration changed, and pauses after each constraint. It also
 * ends after the iteration in which it has read `mostReads` table cells and messages.
 */
export function* passTokens(
  csp: Csp,
  { initial, iterations: most }: Omit<DtpOptions, "time"> = {},
  mostReads = Infinity,
): Pausing<DtpResult> {
  checkTokenLimits(csp, "dtp");
  const { domains, constraints } = csp;
  const { edgesOf, firstEdges, variableOf, constraintOf } = yield* wiringOf(csp);
  const right: number[] = [];
  yield* forEach(constraints.length, (constraint) =>
    constraints[constraint].table.sizes.forEach((size, position) =>
      right.push((initial?.[constraint][position] ?? -1) & fullToken(size)),
    ),
  );
  const left = right.map(() => -1);
  const intersections = new Intersections(domains);
  const { tokens } = intersections;
  yield* forEach(right.length, (edge) => intersections.replace(variableOf[edge], -1, right[edge]));
  let reads = 0;
  const around = (messages: number[], constraint: number): number[] =>
    messages.slice(firstEdges[constraint], firstEdges[constraint] + constraints[constraint].scope.length);

  /**
   * Sets the summaries and left tokens of variables, each given with its edges whose right tokens have changed. Returns
   * the constraints that are told something new.
   */
  function* updateVariables(
    variables: readonly number[],
    changedEdgesOf: (variable: number) => readonly number[],
  ): Pausing<Set<number>> {
    const told = new Set<number>();
    yield* forEach(variables.length, (place) => {
      const variable = variables[place];
      const edges = intersections.settle(variable) ? edgesOf[variable] : changedEdgesOf(variable);
      reads += edges.length;
      for (const edge of edges) {
        const token = intersections.without(variable, right[edge]);
        if (left[edge] !== token) told.add(constraintOf[edge]);
        left[edge] = token;
      }
    });
    return told;
  }

  // From other tokens than the full ones, DTP can go round in a cycle, so the iterations are limited.
  const limit = most ?? 1 + right.length * TOKEN_LIMITS.dtp.domain;
  let iterations = 0;
  let changed = range(domains.length);
  let told = yield* updateVariables(changed, (variable) => edgesOf[variable]);
  const isContradicted = (): boolean => changed.some((variable) => tokens[variable] === 0);
  for (
    ;
    (iterations === 0 || changed.length > 0) && iterations < limit && reads < mostReads && !isContradicted();
    iterations++
  ) {
    const reached = new Map<number, number[]>();
    for (const constraint of told) {
      const { scope, table } = constraints[constraint];
      reads += scope.length + table.tuples.length;
      forcedAt(table, around(left, constraint), range(scope.length)).forEach((token, position) => {
        const edge = firstEdges[constraint] + position;
        // From full tokens, a token can only shrink, even where `forcedAt` gives up on a table.
        const forced = initial ? token : token & right[edge];
        if (forced === right[edge]) return;
        const variable = variableOf[edge];
        intersections.replace(variable, right[edge], forced);
        right[edge] = forced;
        const edges = reached.get(variable);
        if (edges) edges.push(edge);
        else reached.set(variable, [edge]);
      });
      yield;
    }
    changed = [...reached.keys()];
    told = yield* updateVariables(changed, (variable) => reached.get(variable) ?? []);
  }
  const messages: number[][] = [];
  yield* forEach(constraints.length, (constraint) => messages.push(around(right, constraint)));
  return { tokens, messages, iterations, contradiction: isContradicted() };
}

/**
 * Pruning before a search reads the problem at most `times` over, or `least` cells and messages if that is more. A chain
 * takes an iteration for each link, so a wide table beside it would otherwise be read quadratically often.
 */
const PRUNING_READS = { times: 16, least: 1e7 };

/** The values that token passing leaves to each variable, after work that is linear in the problem's size. */
export function* prune(csp: Csp): Pausing<number[]> {
  const size = csp.constraints.reduce(
    (all, { scope, table }) => all + 2 * scope.length + table.tuples.length,
    0,
  );
  return (yield* passTokens(csp, {}, Math.max(PRUNING_READS.least, PRUNING_READS.times * size))).tokens;
}

/**
 * Runs deterministic token passing to its end. From full tokens, the work is linear in the problem's size if scopes are
 * short. A wide table is read again in each iteration that changes one of its variables.
 */
export function dtp(csp: Csp, options: DtpOptions = {}): DtpResult {
  const { time } = options;
  if (time !== undefined) checkOption("time", time);
  return new Pace({ time }).atOnce(passTokens(csp, options));
}
