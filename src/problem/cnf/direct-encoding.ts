// Problems as formulas for our own SAT solver: one Boolean variable for each value of each variable.
import { range } from "../../base/arrays.js";
import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { FALSE, TRUE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { graphOf } from "./factor-graph.js";
import type { FactorGraph } from "./factor-graph.js";

/** Above this size, "at most one" is a ladder of extra variables, not a clause per pair. */
const PAIRWISE = 16;

export class Encoding {
  private readonly offsets = new IntList();
  private readonly literals = new IntList();
  private readonly firsts: number[] = [];
  private variables = 0;

  /** Each variable gets at least one value. */
  constructor(private readonly sizes: readonly number[]) {
    this.offsets.push(0);
    for (const [variable, size] of sizes.entries()) {
      this.firsts.push(this.variables);
      checkLimit("variables", (this.variables += size));
      this.add(range(size).map((value) => this.has(variable, value)));
    }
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

  add(clause: readonly number[]): void {
    for (const literal of clause) this.literals.push(literal);
    this.offsets.push(this.literals.length);
    checkLimit("literals", this.literals.length);
  }

  atMostOne(variable: number): void {
    const literals = range(this.sizes[variable]).map((value) => this.has(variable, value));
    if (literals.length <= PAIRWISE)
      return literals.forEach((a, index) =>
        literals.slice(0, index).forEach((b) => this.add([a ^ 1, b ^ 1])),
      );
    literals.reduce((anyEarlier, literal) => {
      const anySoFar = this.fresh();
      for (const clause of [
        [anyEarlier ^ 1, literal ^ 1],
        [anyEarlier ^ 1, anySoFar],
        [literal ^ 1, anySoFar],
      ])
        this.add(clause);
      return anySoFar;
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
    return Int32Array.from(
      this.sizes,
      (size, variable) => 1 + range(size).findIndex((value) => model[this.firsts[variable] + value] === TRUE),
    );
  }
}
