import { CavityError } from "../../../base/errors.js";
import type { Csp } from "../../../problem/csp/csp.js";
import { fullToken } from "../../../problem/csp/tokens.js";
import { atOnce } from "../../../base/pace.js";
import { wiringOf } from "../../../problem/csp/wiring.js";
import type { Wiring } from "../../../problem/csp/wiring.js";
import { checkedWeight } from "./weights.js";
import type { Obedience, Scaled } from "./weights.js";

/** The most numbers that the messages of one direction may take. */
const MOST_WEIGHTS = 2 ** 27;

/**
 * What probabilistic token passing (PTP) and BP on the Forney graph share. Left messages go from variables to
 * constraints, and right messages go back.
 */
export abstract class Passing {
  readonly wiring: Wiring;
  /** Shape [edges]. Each message sums to 1, or to 0 after a contradiction. */
  readonly left: Float64Array[];
  readonly right: Float64Array[];
  /** Shape [variables]: the token of the values that each variable may take. */
  readonly allowed: number[];

  /** Without an `obedience`, a variable passes on exactly what it is told. */
  protected constructor(
    readonly csp: Csp,
    public obedience: Obedience | undefined,
    statesOf: (size: number) => number,
  ) {
    this.wiring = atOnce(wiringOf(csp));
    const lengths = this.wiring.variableOf.map((variable) => statesOf(csp.domains[variable]));
    const total = lengths.reduce((sum, length) => sum + length, 0);
    if (total > MOST_WEIGHTS)
      throw new CavityError("limit", `the messages need ${total} weights, past the limit of ${MOST_WEIGHTS}`);
    this.left = lengths.map((length) => new Float64Array(length));
    this.right = lengths.map((length) => new Float64Array(length));
    this.allowed = csp.domains.map(fullToken);
  }

  tokensAt(edge: number): number {
    return 2 ** this.csp.domains[this.wiring.variableOf[edge]];
  }

  omega(a: number, b: number, variable: number): number {
    return this.obedience ? checkedWeight(this.obedience(a, b, variable)) : Number(a === b);
  }

  /** Sets the left messages of a variable. */
  abstract updateVariable(variable: number): void;
  /** The new right message of an edge, not yet scaled. */
  abstract computeRight(edge: number): Float64Array;
  /** The weight of each token of a variable, within `domain`. */
  abstract summarise(variable: number, domain: number): Scaled;
  /** A right message in this algorithm's form, from the weight of each state. PTP asks only for a = b. */
  abstract messageFrom(edge: number, weightOf: (a: number, b: number) => number): Float64Array;
  /** The weight of a state in a message. PTP's messages have only the one token, `a`. */
  abstract weightIn(message: Float64Array, a: number, b: number): number;
}
