import { range } from "../base/arrays.js";
import { CavityError } from "../base/errors.js";
import { checkOptions, optionError, OPTIONS } from "../base/options.js";
import { createPassing, drawRightMessages } from "../engine/reference/tokens/create.js";
import type { PassingAlgorithm } from "../engine/reference/tokens/create.js";
import { checkedWeight, normalise } from "../engine/reference/tokens/weights.js";
import type { Obedience } from "../engine/reference/tokens/weights.js";
import type { Csp } from "../problem/csp/csp.js";
import { fullToken } from "../problem/csp/tokens.js";

export interface TokenPassingOptions {
  /** "ptp" by default, which with an `obedience` is weighted PTP. */
  readonly algorithm?: PassingAlgorithm;
  readonly obedience?: Obedience;
  /** The first right messages: the weight of right token b, with left token a on the Forney graph. Random by default. */
  readonly initial?: (constraint: number, position: number, b: number, a: number) => number;
  readonly seed?: number;
}

/** Every array that comes out is indexed by token, and sums to 1 unless there is a contradiction. */
export interface TokenPassing {
  /**
   * Updates the messages from the variables (left), and then those from the constraints (right). `contradiction` is a
   * variable for which every weight was 0.
   */
  iterate(): { change: number; contradiction?: number };
  /** The message from a variable to a constraint: λ(a), or on the Forney graph λ(a, ★). */
  left(constraint: number, position: number): Float64Array;
  /** The message from a constraint to a variable: ρ(b), or on the Forney graph the diagonal ρ(b, b). */
  right(constraint: number, position: number): Float64Array;
  summary(variable: number): Float64Array;
  /**
   * Whether ρ(a, b) = ρ(b, b) for all a ⊆ b on every edge, which is Definition 2 of Tu, Mao and Zhao. PTP always has
   * this property.
   */
  isStateDecoupled(tolerance?: number): boolean;
}

/** PTP, weighted PTP, BP on the Forney graph or SDBP, one iteration at a time, in f64. */
export function createTokenPassing(csp: Csp, options: TokenPassingOptions = {}): TokenPassing {
  checkOptions(options, ["seed"], ["algorithm", "obedience", "initial"]);
  const { algorithm = "ptp", obedience, initial, seed = OPTIONS.seed.default } = options;
  if (!["ptp", "forney-bp", "sdbp"].includes(algorithm))
    throw optionError("algorithm", "algorithm must be one of ptp, forney-bp, sdbp");
  const passing = createPassing(csp, algorithm, obedience);
  const { wiring, left, right } = passing;
  if (!initial) drawRightMessages(passing, seed);
  else {
    wiring.constraintOf.forEach((constraint, edge) => {
      normalise(
        (right[edge] = passing.messageFrom(edge, (a, b) =>
          checkedWeight(initial(constraint, edge - wiring.firstEdges[constraint], b, a)),
        )),
      );
    });
  }

  function view(
    constraint: number,
    position: number,
    weightOf: (edge: number, token: number) => number,
  ): Float64Array {
    if (csp.constraints[constraint]?.scope[position] === undefined)
      throw new CavityError("input", `constraint ${constraint} has no position ${position}`);
    const edge = wiring.firstEdges[constraint] + position;
    const weights = new Float64Array(passing.tokensAt(edge)).map((_, token) => weightOf(edge, token));
    normalise(weights);
    return weights;
  }

  return {
    iterate() {
      csp.domains.forEach((_, variable) => passing.updateVariable(variable));
      let change = 0;
      let contradiction: number | undefined;
      right.forEach((old, edge) => {
        if (normalise((right[edge] = passing.computeRight(edge))) === 0 || !left[edge].some(Boolean))
          contradiction ??= wiring.variableOf[edge];
        change = old.reduce(
          (most, weight, state) => Math.max(most, Math.abs(weight - right[edge][state])),
          change,
        );
      });
      const emptied = csp.domains.findIndex(
        (size, variable) => !passing.summarise(variable, fullToken(size)).weights.some(Boolean),
      );
      return { change, contradiction: contradiction ?? (emptied < 0 ? undefined : emptied) };
    },
    left: (constraint, position) =>
      view(constraint, position, (edge, a) => passing.weightIn(left[edge], a, passing.tokensAt(edge) - 1)),
    right: (constraint, position) =>
      view(constraint, position, (edge, b) => passing.weightIn(right[edge], b, b)),
    summary(variable) {
      if (csp.domains[variable] === undefined)
        throw new CavityError("input", `there is no variable ${variable}`);
      const { weights } = passing.summarise(variable, fullToken(csp.domains[variable]));
      normalise(weights);
      return weights;
    },
    isStateDecoupled: (tolerance = 1e-12) =>
      algorithm === "ptp" ||
      right.every((message, edge) => {
        const tokens = range(passing.tokensAt(edge)).slice(1);
        return tokens.every((b) =>
          tokens.every(
            (a) =>
              (a & ~b) !== 0 ||
              Math.abs(passing.weightIn(message, a, b) - passing.weightIn(message, b, b)) <= tolerance,
          ),
        );
      }),
  };
}
