import { Random } from "../base/random.js";
import { LEAK } from "../generated/constants.js";
import type { Adjacency } from "../problem/graph/adjacency.js";

/**
 * Binary constraints over a few values, in the form that the tuned token engines take. A token is a set of values as
 * a bit mask. Messages have the shape [arcs][2^values]: the weight of each token that is sent to the variable at the arc.
 */
export interface BinaryProblem extends Adjacency {
  readonly values: number;
  /** Shape [variables]: the token of the values that each may take. */
  readonly domains: Uint32Array;
  /** Shape [arcs]: where the arc's table begins in `forced`. */
  readonly tables: Uint32Array;
  /** For each token at the other end of an arc, the token that it forces at the arc. */
  readonly forced: Uint32Array;
}

/** The shaders hold a weight for each of 2^5 tokens. */
export const MOST_GPU_VALUES = 5;

export function coloringProblem(adjacency: Adjacency, colors: number): BinaryProblem {
  const full = 2 ** colors - 1;
  const forced = new Uint32Array(full + 1).map((_, token) =>
    token === 0 ? 0 : token & (token - 1) ? full : full ^ token,
  );
  return {
    ...adjacency,
    values: colors,
    domains: new Uint32Array(adjacency.variables).fill(full),
    tables: new Uint32Array(adjacency.ends.length),
    forced,
  };
}

/**
 * The first messages: the tokens that random single values would force. Weaker messages would fall straight to the
 * trivial fixed point.
 */
export function startingTokens({ values, ends, tables, forced }: BinaryProblem, seed: number): Float64Array {
  const tokens = 2 ** values;
  const random = new Random(seed);
  const messages = new Float64Array(ends.length * tokens);
  const weights = new Float64Array(values);
  for (let arc = 0; arc < ends.length; arc++) {
    let total = 0;
    for (let value = 0; value < values; value++) total += weights[value] = 1 - random.next();
    for (let value = 0; value < values; value++) {
      messages[arc * tokens + (forced[tables[arc] + (1 << value)] || tokens - 1)] +=
        ((1 - LEAK) * weights[value]) / total;
    }
    messages[arc * tokens + tokens - 1] += LEAK;
  }
  return messages;
}
