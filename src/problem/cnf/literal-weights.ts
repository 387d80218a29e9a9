import { quote } from "../../base/errors.js";
import type { CavityError } from "../../base/errors.js";
import type { Pace } from "../../base/pace.js";
import { logOf, MOST_EXPONENT, ONE, oneMinus, overCommon, parseRational } from "../../base/rational.js";
import type { Rational } from "../../base/rational.js";
import { FREE } from "./assignment.js";
import { toDimacs } from "./factor-graph.js";

/** Where weights were written down. An entry is a number from 0 by which it finds one again. */
export interface WeightSource {
  textAt(entry: number): string;
  errorAt(entry: number, message: string): CavityError;
}

/** Above this logarithm, 1 − w is taken from the weight's digits, since a double would have lost too many. */
const NEAR_ONE = -1e-3;

/**
 * A model weighs the product of its literals' weights. As in the Model Counting Competition, a literal without one has
 * 1 − w if its negation has w, and else 1. BP needs only logarithms, so the digits are read again when they are needed.
 */
export class LiteralWeights {
  /** Shape [2·variables]: the natural logarithm of each literal's weight. */
  readonly logs: Float64Array;
  /** The same shape: one more than its entry in the source, or 0. */
  private readonly entries: Uint32Array;

  constructor(
    variables: number,
    private readonly source: WeightSource,
  ) {
    this.logs = new Float64Array(2 * variables);
    this.entries = new Uint32Array(2 * variables);
  }

  /** `log` spares parsing the text, where the caller knows it. */
  add(literal: number, entry: number, log = logOf(this.parse(entry))): void {
    const earlier = this.entries[literal] - 1;
    if (earlier >= 0) {
      const { numerators } = overCommon(this.parse(earlier), this.parse(entry));
      const message = `literal ${toDimacs(literal)} already has the weight ${quote(this.source.textAt(earlier))}`;
      if (numerators[0] !== numerators[1]) throw this.source.errorAt(entry, message);
    }
    this.entries[literal] = entry + 1;
    this.logs[literal] = log;
  }

  /** Call once all have been added. */
  complete(pace: Pace): Promise<void> {
    const { logs, entries } = this;
    return pace.forEach(logs.length, (literal) => {
      if (entries[literal] > 0 || entries[literal ^ 1] === 0) return;
      const other = logs[literal ^ 1];
      logs[literal] = other < NEAR_ONE ? Math.log(-Math.expm1(other)) : logOf(this.exact(literal));
    });
  }

  /** Gives both of a variable's literals the weight 1. Returns whether they had others. */
  clear(variable: number): boolean {
    const had = this.logs[2 * variable] !== 0 || this.logs[2 * variable + 1] !== 0;
    for (const array of [this.logs, this.entries]) array[2 * variable] = array[2 * variable + 1] = 0;
    return had;
  }

  exact(literal: number): Rational {
    const [own, other] = [this.entries[literal] - 1, this.entries[literal ^ 1] - 1];
    if (own >= 0) return this.parse(own);
    const weight = other < 0 ? ONE : oneMinus(this.parse(other));
    if (weight) return weight;
    const cause = `literal ${toDimacs(literal)} needs a weight of its own, since that of its negation is above 1`;
    throw this.source.errorAt(other, cause);
  }

  /** What the fields leave out of the logarithm of a count: each fixed variable's weight, and each free one's larger. */
  logScale(values: ArrayLike<number>): number {
    const { logs } = this;
    let sum = 0;
    for (let variable = 0; variable < values.length; variable++) {
      const [first, value] = [2 * variable, values[variable]];
      sum += value === FREE ? Math.max(logs[first], logs[first + 1]) : logs[first + value - 1];
    }
    return sum;
  }

  /** The literals that are true in every model whose weight is above 0. */
  forced(): number[] {
    const forced = [];
    for (let literal = 0; literal < this.logs.length; literal++)
      if (this.logs[literal] === -Infinity) forced.push(literal ^ 1);
    return forced;
  }

  private parse(entry: number): Rational {
    const text = this.source.textAt(entry);
    const weight = parseRational(text);
    if (weight) return weight;
    const forms = `0.25, 1/4 or 2.5e-1, with an exponent within ±${MOST_EXPONENT}`;
    const fault = /^-\.?\d/.test(text) ? "is a negative weight" : `is not a weight such as ${forms}`;
    throw this.source.errorAt(entry, `${quote(text)} ${fault}`);
  }
}
