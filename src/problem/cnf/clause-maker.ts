import { IntList } from "../../base/int-list.js";
import { checkLimit } from "../../base/limits.js";
import { Random } from "../../base/random.js";
import type { Formula } from "./formula.js";

/** Builds a random formula clause by clause: first a clause's variables, then their signs. */
export class ClauseMaker {
  readonly random: Random;
  private readonly offsets = new IntList();
  private readonly literals = new IntList();
  /** Shape [variables]: the last clause, from 1, that holds each variable. */
  private readonly lastClauses: Int32Array;

  /** There is room for `clauses` of up to `longest` literals. */
  constructor(
    readonly variables: number,
    clauses: number,
    longest: number,
    seed: number,
  ) {
    checkLimit("clauses", clauses);
    checkLimit("literals", clauses * longest);
    this.random = new Random(seed);
    this.lastClauses = new Int32Array(variables);
    this.offsets.reserve(clauses + 1);
    this.literals.reserve(clauses * longest);
    this.offsets.push(0);
  }

  get formula(): Formula {
    const { variables, offsets, literals } = this;
    return { variables, clauses: offsets.length - 1, offsets: offsets.view(), literals: literals.view() };
  }

  /** Adds a clause of `length` different variables, all positive. `draw` gives a variable from 0. */
  addClause(length: number, draw = this.anyVariable): void {
    const { offsets, literals, lastClauses } = this;
    for (const end = literals.length + length; literals.length < end;) {
      const variable = draw();
      if (lastClauses[variable] === offsets.length) continue;
      lastClauses[variable] = offsets.length;
      literals.push(variable + 1);
    }
    offsets.push(literals.length);
  }

  /** Gives each literal of the last clause the sign, 1 or −1, that `signOf` gives for its variable from 0. */
  setSigns(signOf: (variable: number) => number = this.fairSign): void {
    const { items, length } = this.literals;
    for (let edge = this.offsets.items[this.offsets.length - 2]; edge < length; edge++)
      items[edge] = Math.abs(items[edge]) * signOf(Math.abs(items[edge]) - 1);
  }

  /** Draws the last clause's signs again and again, until the assignment `hidden` satisfies the clause. */
  setSignsUntilSatisfied(hidden: Int8Array, signOf: (variable: number) => number = this.fairSign): void {
    let satisfied = false;
    const noting = (variable: number): number => {
      const sign = signOf(variable);
      satisfied ||= sign === hidden[variable];
      return sign;
    };
    while (!satisfied) this.setSigns(noting);
  }

  /** Adds the last clause again, with every literal negated. */
  addNegation(): void {
    const { offsets, literals } = this;
    for (let edge = offsets.items[offsets.length - 2], end = literals.length; edge < end; edge++)
      literals.push(-literals.items[edge]);
    offsets.push(literals.length);
  }

  /** A random sign for each variable. */
  drawAssignment(): Int8Array {
    const signs = new Int8Array(this.variables);
    for (let variable = 0; variable < signs.length; variable++) signs[variable] = this.fairSign();
    return signs;
  }

  readonly anyVariable = (): number => this.random.below(this.variables);
  readonly fairSign = (): number => 1 - 2 * this.random.below(2);
}
