import type { Assignment } from "../../problem/cnf/assignment.js";
import { formatDecimal } from "../../problem/cnf/decimal.js";
import type { Shifted } from "../../problem/cnf/negative-weights.js";
import { withUnused } from "../../problem/cnf/simplify.js";
import { costOf } from "../../problem/cnf/weighted.js";
import type { WeightedFormula, WeightedGraph } from "../../problem/cnf/weighted.js";

/**
 * The best assignment so far, and what is proved about the least cost. Methods only offer assignments, and every cost
 * is counted here. Costs and bounds are those of the formula without negative weights, in units of its last decimal
 * place, so they are whole numbers and never negative.
 */
export class Incumbent {
  /** The best assignment, with the variables numbered as in the problem's graph. */
  values: Assignment | undefined;
  /** The cost of `values`, or the problem's `top` while there are no values. */
  cost: bigint;
  lowerBound: bigint;
  private readonly origins: Int32Array | undefined;

  constructor(
    private readonly formula: WeightedFormula,
    private readonly shifted: Shifted,
    { graph, fixedCost, top }: WeightedGraph,
    private readonly onBetter: (cost: string, values: Assignment) => void,
  ) {
    this.origins = graph.origins;
    this.cost = top;
    this.lowerBound = fixedCost;
  }

  /** Whether the values are proved optimal, or, if there are no values, whether the hard clauses are refuted. */
  get proved(): boolean {
    return this.lowerBound >= this.cost;
  }

  /** The cost of the values by the formula as it was given, in decimal. */
  get givenCost(): string {
    const places = this.formula.decimalWeights?.places ?? 0;
    return formatDecimal({ units: this.cost + this.shifted.offset, places });
  }

  /** Keeps a copy of complete values if, by the formula as it was given, they are the best so far. */
  offer(values: Assignment): void {
    const given = costOf(this.formula, this.inFormula(values));
    if (given === undefined) return;
    const cost = given - this.shifted.offset;
    if (cost >= this.cost) return;
    if (cost < this.lowerBound)
      throw new Error("an assignment is cheaper than a proved bound; please report this fault");
    [this.values, this.cost] = [values.slice(), cost];
    this.onBetter(this.givenCost, values);
  }

  prove(bound: bigint): void {
    if (bound > this.cost)
      throw new Error("a proved bound is above the cost of an assignment; please report this fault");
    if (bound > this.lowerBound) this.lowerBound = bound;
  }

  inFormula(values: Assignment): Assignment {
    const all = this.origins ? withUnused(values, this.origins, this.shifted.formula.variables) : values;
    return all.subarray(0, this.formula.variables);
  }
}
