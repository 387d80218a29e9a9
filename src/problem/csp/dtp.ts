import type { Pace } from "../../base/pace.js";
import type { Csp } from "./csp.js";
import { checkTokenLimits, forcedBy, fullToken, wiringOf } from "./forced.js";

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

/** Deterministic token passing: variables pass on the intersection of their tokens, and constraints what is forced. */
export function dtp(csp: Csp, { initial, iterations: most }: DtpOptions = {}): DtpResult {
  checkTokenLimits(csp, "dtp");
  const { domains, constraints } = csp;
  const { edgesOf, firstEdges } = wiringOf(csp);
  let right = constraints.flatMap(({ table }, constraint) =>
    table.sizes.map((size, position) => (initial?.[constraint][position] ?? -1) & fullToken(size)),
  );
  // From other tokens it can go round in a cycle.
  const limit = most ?? 1 + right.length * 30;
  const summaries = (): number[] =>
    domains.map((size, variable) =>
      edgesOf[variable].reduce((token, edge) => token & right[edge], fullToken(size)),
    );
  let iterations = 0;
  for (let changed = true; changed && iterations < limit && !summaries().includes(0); iterations++) {
    const left = right.slice();
    edgesOf.forEach((edges, variable) => {
      let [before, after] = [fullToken(domains[variable]), -1];
      for (const edge of edges) [left[edge], before] = [before, before & right[edge]];
      for (const edge of edges.toReversed()) [left[edge], after] = [left[edge] & after, after & right[edge]];
    });
    const next = constraints.flatMap(({ scope, table }, constraint) => {
      const tokens = left.slice(firstEdges[constraint], firstEdges[constraint] + scope.length);
      return scope.map((_, position) => forcedBy(table, position, tokens));
    });
    changed = next.some((token, edge) => token !== right[edge]);
    right = next;
  }
  const tokens = summaries();
  const messages = constraints.map(({ scope }, constraint) =>
    right.slice(firstEdges[constraint], firstEdges[constraint] + scope.length),
  );
  return { tokens, messages, iterations, contradiction: tokens.includes(0) };
}

/** The summaries at DTP's fixed point from full tokens, reached by visiting only the constraints whose tokens changed. */
export async function prune(csp: Csp, pace: Pace): Promise<number[]> {
  const { edgesOf, constraintOf } = wiringOf(csp);
  const tokens = csp.domains.map(fullToken);
  // A set is iterated in the order of insertion, and takes in what is added meanwhile.
  const waiting = new Set(csp.constraints.keys());
  for (const constraint of waiting) {
    waiting.delete(constraint);
    const { scope, table } = csp.constraints[constraint];
    for (const [position, variable] of scope.entries()) {
      const token =
        tokens[variable] &
        forcedBy(
          table,
          position,
          scope.map((other) => tokens[other]),
        );
      if (token !== tokens[variable]) for (const edge of edgesOf[variable]) waiting.add(constraintOf[edge]);
      tokens[variable] = token;
      if (token === 0) return tokens;
    }
    await pace.breathe();
  }
  return tokens;
}
