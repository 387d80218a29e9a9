// Belief propagation whose states are pairs of tokens, from Tu, Mao and Zhao, "Is SP BP?". It shows when survey
// propagation is a case of belief propagation. A token is a set of a variable's values. The letters are the paper's: λ
// is a message from a variable, ρ a message from a constraint, ω the obedience, and F the forced token.
import { range } from "../../../base/arrays.js";
import { forEachTuple } from "../../../problem/csp/csp.js";
import type { Csp } from "../../../problem/csp/csp.js";
import { forcedTables } from "./forced-tables.js";
import { Passing } from "./passing.js";
import { intersections, normalise } from "./weights.js";
import type { Obedience, Scaled } from "./weights.js";

/** Each token's bits read as base-3 digits. The state (a, b) with a ⊆ b has the index TERNARY[a] + TERNARY[b]. */
const TERNARY = range(64).map((token) => parseInt(token.toString(2), 3));

/**
 * BP on the Forney graph, whose edges carry a left token a and a right token b. With `decoupled` it is state-decoupled
 * BP (SDBP).
 */
export class ForneyBp extends Passing {
  constructor(
    csp: Csp,
    obedience: Obedience | undefined,
    private readonly decoupled: boolean,
  ) {
    super(csp, obedience, (size) => 3 ** size);
  }

  weightIn(message: Float64Array, a: number, b: number): number {
    return a === 0 || (a & ~b) !== 0 ? 0 : message[TERNARY[a] + TERNARY[b]];
  }

  messageFrom(edge: number, weightOf: (a: number, b: number) => number): Float64Array {
    const message = new Float64Array(this.right[edge].length);
    for (let b = 1; b < this.tokensAt(edge); b++)
      for (let a = b; a > 0; a = (a - 1) & b) message[TERNARY[a] + TERNARY[b]] = weightOf(a, b);
    return message;
  }

  /** I_a for each a, as `intersections` lists them, with one scale for all a in each entry. */
  private intersectionsAt(variable: number, domain: number): { rows: Float64Array[]; logScale: number }[] {
    const edges = this.wiring.edgesOf[variable];
    const tokens = 2 ** this.csp.domains[variable];
    const byA = range(tokens).map((a) => {
      const rows = edges.map((edge) =>
        new Float64Array(tokens).map((_, b) => this.weightIn(this.right[edge], a, b)),
      );
      return intersections(rows, tokens, a === 0 ? 0 : domain);
    });
    return range(edges.length + 1).map((entry) => {
      const logScale = Math.max(-Number.MAX_VALUE, ...byA.slice(1).map((scaled) => scaled[entry].logScale));
      return {
        rows: byA.map((scaled, a) =>
          scaled[entry].weights.map((weight) =>
            a === 0 ? 0 : weight * Math.exp(scaled[entry].logScale - logScale),
          ),
        ),
        logScale,
      };
    });
  }

  /** Σ_m ω(a | b ∩ m)·I_a(m). */
  private obey(row: Float64Array, a: number, b: number, variable: number): number {
    let sum = 0;
    for (let m = a; m < row.length; m = (m + 1) | a)
      if (row[m] > 0) sum += this.omega(a, b & m, variable) * row[m];
    return sum;
  }

  updateVariable(variable: number): void {
    const told = this.intersectionsAt(variable, this.allowed[variable]);
    this.wiring.edgesOf[variable].forEach((edge, index) => {
      normalise(
        (this.left[edge] = this.messageFrom(edge, (a, b) => this.obey(told[index].rows[a], a, b, variable))),
      );
    });
  }

  /** ρ(a, b) = Σ_t [F(t) = b]·∏ λ(t_u, F_u(t with a at v)). SDBP keeps only a = b, and copies it to every a. */
  computeRight(edge: number): Float64Array {
    const constraint = this.wiring.constraintOf[edge];
    const first = this.wiring.firstEdges[constraint];
    const { table } = this.csp.constraints[constraint];
    const [v, tables] = [edge - first, forcedTables(table)];
    const forcedAt = (position: number, tokens: readonly number[]): number =>
      tables[position].results[
        tokens.reduce(
          (index, token, other) =>
            other === position ? index : index | (token << tables[position].shifts[other]),
          0,
        )
      ];
    const message = new Float64Array(this.right[edge].length);
    forEachTuple(
      table.sizes.map((size, u) => (u === v ? [0] : range(2 ** size).slice(1))),
      (others) => {
        const b = forcedAt(v, others);
        for (let a = b; a > 0; a = this.decoupled ? 0 : (a - 1) & b) {
          const tokens = others.with(v, a);
          message[TERNARY[a] + TERNARY[b]] += tokens.reduce(
            (weight, token, u) =>
              u === v ? weight : weight * this.weightIn(this.left[first + u], token, forcedAt(u, tokens)),
            1,
          );
        }
      },
    );
    return this.decoupled ? this.messageFrom(edge, (_a, b) => this.weightIn(message, b, b)) : message;
  }

  summarise(variable: number, domain: number): Scaled {
    const { rows, logScale } = this.intersectionsAt(variable, domain)[this.wiring.edgesOf[variable].length];
    return {
      weights: Float64Array.from(rows, (row, a) =>
        a === 0 ? 0 : this.obey(row, a, row.length - 1, variable),
      ),
      logScale,
    };
  }
}
