// Problems as formulas for our own SAT solver: one Boolean variable for each value of each variable.
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { forEach } from "../../base/pace.js";
import type { Pausing } from "../../base/pace.js";
import { FALSE, TRUE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { graphOf } from "./factor-graph.js";
import type { FactorGraph } from "./factor-graph.js";

/** Above this size, "at most one" is a ladder of extra variables, not a clause per pair. */
const PAIRWISE = 16;

export class Encoding {
  private readonly offsets = new IntList();
  private readonly literals = new IntList();
  private readonly firsts: Int32Array;
  private variables = 0;

  private constructor(private readonly sizes: ArrayLike<number>) {
    this.offsets.push(0);
    this.firsts = new Int32Array(sizes.length);
  }

  /**
   * Starts an encoding of variables with these domain sizes, with a clause for each variable that gives it at least one
   * value.
   */
  static *of(sizes: ArrayLike<number>): Pausing<Encoding> {
    const encoding = new Encoding(sizes);
    const { firsts, literals, offsets } = encoding;
    yield* forEach(sizes.length, (variable) => {
      firsts[variable] = encoding.variables;
      checkLimit("variables", (encoding.variables += sizes[variable]));
      for (let value = 0; value < sizes[variable]; value++) literals.push(encoding.has(variable, value));
      offsets.push(literals.length);
    });
    return encoding;
  }

  get graph(): FactorGraph {
    return graphOf(this.variables, this.offsets.length - 1, this.offsets.view(), this.literals.view());
  }

  /** The literal that says that a variable has a value. */
  has(variable: number, value: number): number {
    return 2 * (this.firsts[variable] + value);
  }

  fresh(): number {
    return 2 * this.variables++;
  }

  /** Makes room for so many more clauses and literals at once, since lists that grow by doubling leave as much garbage. */
  reserve(clauses: number, literals: number): void {
    checkLimit("literals", this.literals.length + literals);
    this.offsets.reserve(clauses);
    this.literals.reserve(literals);
  }

  add(clause: readonly number[]): void {
    for (const literal of clause) this.literals.push(literal);
    this.offsets.push(this.literals.length);
    checkLimit("literals", this.literals.length);
  }

  atMostOne(variable: number): Pausing {
    const size = this.sizes[variable];
    let anyEarlier = this.has(variable, 0);
    return forEach(size, (value) => {
      const literal = this.has(variable, value);
      for (let other = 0; size <= PAIRWISE && other < value; other++)
        this.add([literal ^ 1, this.has(variable, other) ^ 1]);
      if (size <= PAIRWISE || value === 0) return;
      const anySoFar = this.fresh();
      this.add([anyEarlier ^ 1, literal ^ 1]);
      this.add([anyEarlier ^ 1, anySoFar]);
      this.add([literal ^ 1, anySoFar]);
      anyEarlier = anySoFar;
    });
  }

  /** The assignment that gives each variable this value, from 1, and no other. */
  encode(values: ArrayLike<number>): Assignment {
    const assignment = new Uint8Array(this.variables).fill(FALSE);
    this.firsts.forEach((first, variable) => (assignment[first + values[variable] - 1] = TRUE));
    return assignment;
  }

  /** Each variable's first value in a model, from 1. */
  decode(model: ArrayLike<number>): Int32Array {
    return this.firsts.map((first, variable) => {
      for (let value = 0; value < this.sizes[variable]; value++)
        if (model[first + value] === TRUE) return value + 1;
      return 0;
    });
  }
}
