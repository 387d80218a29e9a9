import { range } from "../../base/arrays.js";
import { atOnce, forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import type { Csp } from "./csp.js";
import { forcedBy } from "./forced.js";
import { checkTokenLimits, TOKEN_LIMITS } from "./token-limits.js";
import { fullToken } from "./tokens.js";
import { wiringOf } from "./wiring.js";

export interface DtpOptions {
  /** The first token from each constraint to each position of its scope. Full tokens by default. */
  readonly initial?: readonly (readonly number[])[];
  /** By default it runs until nothing changes, which from full tokens always happens. */
  readonly iterations?: number;
}

export interface DtpResult {
  /** Each variable's summary. No solution that lay within the initial tokens is lost. */
  readonly tokens: number[];
  /** The token from each constraint to each position of its scope. */
  readonly messages: number[][];
  readonly iterations: number;
  /** Whether a token became empty, which ends the run. */
  readonly contradiction: boolean;
}

/**
 * Deterministic token passing: variables pass on the intersection of their tokens, and constraints what is forced.
 * It floods, but visits only what the last iteration changed, and pauses after each constraint.
 */
export function* passTokens(csp: Csp, { initial, iterations: most }: DtpOptions = {}): Pausing<DtpResult> {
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
  const tokens = domains.map(fullToken);
  const around = (messages: number[], constraint: number): number[] =>
    messages.slice(firstEdges[constraint], firstEdges[constraint] + constraints[constraint].scope.length);

  /** Sets the variables' summaries and left tokens. Returns the constraints that are told something new. */
  function* updateVariables(variables: readonly number[]): Pausing<Set<number>> {
    const told = new Set<number>();
    yield* forEach(variables.length, (place) => {
      const variable = variables[place];
      const edges = edgesOf[variable];
      const before = [fullToken(domains[variable])];
      for (const [index, edge] of edges.entries()) before.push(before[index] & right[edge]);
      tokens[variable] = before[edges.length];
      for (let index = edges.length - 1, after = -1; index >= 0; after &= right[edges[index--]]) {
        if (left[edges[index]] !== (before[index] & after)) told.add(constraintOf[edges[index]]);
        left[edges[index]] = before[index] & after;
      }
    });
    return told;
  }

  // From other tokens than the full ones it can go round in a cycle.
  const limit = most ?? 1 + right.length * TOKEN_LIMITS.dtp.domain;
  let iterations = 0;
  let changed = range(domains.length);
  let told = yield* updateVariables(changed);
  const isContradicted = (): boolean => changed.some((variable) => tokens[variable] === 0);
  for (; (iterations === 0 || changed.length > 0) && iterations < limit && !isContradicted(); iterations++) {
    const reached = new Set<number>();
    for (const constraint of told) {
      const heard = around(left, constraint);
      for (let position = 0, edge = firstEdges[constraint]; position < heard.length; position++, edge++) {
        const forced = forcedBy(constraints[constraint].table, position, heard);
        if (forced !== right[edge]) reached.add(variableOf[edge]);
        right[edge] = forced;
      }
      yield;
    }
    told = yield* updateVariables((changed = [...reached]));
  }
  const messages: number[][] = [];
  yield* forEach(constraints.length, (constraint) => messages.push(around(right, constraint)));
  return { tokens, messages, iterations, contradiction: isContradicted() };
}

/** Runs deterministic token passing to its end. */
export function dtp(csp: Csp, options: DtpOptions = {}): DtpResult {
  return atOnce(passTokens(csp, options));
}
