import { quote } from "../../base/errors.js";
import type { CavityError } from "../../base/errors.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { areEqual, logOf, MOST_EXPONENT, ONE, oneMinus, parseRational } from "../../base/rational.js";
import type { Rational } from "../../base/rational.js";
import { FREE } from "./assignment.js";
import { toDimacs } from "./factor-graph.js";

/** The text in which weights were written down. An entry is a number from 0, by which the source finds a weight again. */
export interface WeightSource {
  textAt(entry: number): string;
  errorAt(entry: number, message: string): CavityError;
}

/** Above this logarithm, 1 − w is taken from the weight's digits, since a double would have lost too many. */
const NEAR_ONE = -1e-3;
/** The weights that a format may give to a literal that its file leaves out, each under an entry that no source uses. */
const IMPLIED = { "1": 2 ** 32 - 2, "0.5": 2 ** 32 - 3 };

/**
 * A model weighs the product of its literals' weights. As in the Model Counting Competition, a literal without a weight
 * has 1 − w if its negation has w, and else 1. BP needs only logarithms, so a weight's exact digits are read again from
 * the source when they are needed.
 */
export class LiteralWeights {
  /** Shape [2·variables]: the natural logarithm of the absolute value of each literal's weight. */
  private magnitudes: Float64Array;
  /** Shape [2·variables]: the literal's entry in the source plus 1, or 0 if it has none. */
  private entries: Uint32Array;
  /** The literals whose weight is below 0. */
  private readonly negatives = new Set<number>();

  constructor(
    variables: number,
    private readonly source: WeightSource,
  ) {
    this.magnitudes = new Float64Array(2 * variables);
    this.entries = new Uint32Array(2 * variables);
  }

  get variables(): number {
    return this.entries.length / 2;
  }

  get hasNegative(): boolean {
    return this.negatives.size > 0;
  }

  /** Shape [2·variables]: the natural logarithm of each literal's weight. A negative weight has none, and is an error. */
  get logs(): Float64Array {
    this.refuseNegative();
    return this.magnitudes;
  }

  /** Throws if a weight is negative. This is for a task that takes the weights as chances. */
  refuseNegative(): void {
    const [literal] = this.negatives;
    if (!this.hasNegative) return;
    const entry = this.entries[literal] - 1;
    const fault = `${quote(this.textAt(entry))} is a negative weight, so the models have no probabilities`;
    throw this.source.errorAt(entry, `${fault}; only count takes negative weights`);
  }

  /** Whether the literal has been given a weight of its own. */
  has(literal: number): boolean {
    return this.entries[literal] > 0;
  }

  /**
   * Gives a literal the weight of an entry. `log` spares parsing the text, where the caller knows the logarithm of a
   * weight that is not negative.
   */
  add(literal: number, entry: number, log?: number): void {
    const earlier = this.entries[literal] - 1;
    if (earlier >= 0 && !areEqual(this.parse(earlier), this.parse(entry))) {
      const message = `literal ${toDimacs(literal)} already has the weight ${quote(this.textAt(earlier))}`;
      throw this.source.errorAt(entry, message);
    }
    if (log === undefined) {
      const weight = this.parse(entry);
      if (weight.numerator < 0n) this.negatives.add(literal);
      log = logOf(weight);
    }
    this.entries[literal] = entry + 1;
    this.magnitudes[literal] = log;
  }

  /** Gives a format's default weight to a literal that has no weight yet. */
  imply(literal: number, weight: keyof typeof IMPLIED): void {
    this.add(literal, IMPLIED[weight], Math.log(Number(weight)));
  }

  /** Gives the remaining literals their weights. Call this once all weights have been added. */
  complete(): Pausing {
    const { magnitudes, negatives } = this;
    return forEach(magnitudes.length, (literal) => {
      if (this.has(literal) || !this.has(literal ^ 1)) return;
      const other = magnitudes[literal ^ 1];
      const plain = other < NEAR_ONE && !negatives.has(literal ^ 1);
      magnitudes[literal] = plain ? Math.log(-Math.expm1(other)) : logOf(this.exact(literal));
    });
  }

  /** Adds variables whose literals weigh 1, up to this number. */
  extendTo(variables: number): void {
    if (variables === this.variables) return;
    const { magnitudes, entries } = this;
    (this.magnitudes = new Float64Array(2 * variables)).set(magnitudes);
    (this.entries = new Uint32Array(2 * variables)).set(entries);
  }

  /** Whether either literal of a variable has a weight other than 1. */
  weighs(variable: number): boolean {
    if (!this.has(2 * variable) && !this.has(2 * variable + 1)) return false;
    const weighs = (literal: number): boolean =>
      Math.abs(this.magnitudes[literal]) > -NEAR_ONE || !areEqual(this.exact(literal), ONE);
    return weighs(2 * variable) || weighs(2 * variable + 1);
  }

  /** Gives both of a variable's literals the weight 1. Returns whether they had other weights. */
  clear(variable: number): boolean {
    const had = this.weighs(variable);
    for (const literal of [2 * variable, 2 * variable + 1]) {
      this.magnitudes[literal] = this.entries[literal] = 0;
      this.negatives.delete(literal);
    }
    return had;
  }

  exact(literal: number): Rational {
    const [own, other] = [this.entries[literal] - 1, this.entries[literal ^ 1] - 1];
    if (own >= 0) return this.parse(own);
    const weight = other < 0 ? ONE : oneMinus(this.parse(other));
    if (weight) return weight;
    const cause = `literal ${toDimacs(literal)} needs a weight of its own, since that of its negation is ${this.negatives.has(literal ^ 1) ? "below 0" : "above 1"}`;
    throw this.source.errorAt(other, cause);
  }

  /**
   * What the fields leave out of the logarithm of a count: each fixed variable's weight, and the larger weight of each
   * free variable.
   */
  logScale(values: ArrayLike<number>): number {
    const { logs } = this;
    let sum = 0;
    for (let variable = 0; variable < values.length; variable++) {
      const [first, value] = [2 * variable, values[variable]];
      sum += value === FREE ? Math.max(logs[first], logs[first + 1]) : logs[first + value - 1];
    }
    return sum;
  }

  /** The literals that are true in every model whose weight is not 0. */
  forced(): number[] {
    const forced = [];
    for (let literal = 0; literal < this.magnitudes.length; literal++)
      if (this.magnitudes[literal] === -Infinity) forced.push(literal ^ 1);
    return forced;
  }

  private textAt(entry: number): string {
    return entry === IMPLIED["1"] ? "1" : entry === IMPLIED["0.5"] ? "0.5" : this.source.textAt(entry);
  }

  private parse(entry: number): Rational {
    const text = this.textAt(entry);
    const weight = parseRational(text);
    if (weight) return weight;
    const forms = `0.25, 1/4 or 2.5e-1, with an exponent within ±${MOST_EXPONENT}`;
    throw this.source.errorAt(entry, `${quote(text)} is not a weight such as ${forms}`);
  }
}
