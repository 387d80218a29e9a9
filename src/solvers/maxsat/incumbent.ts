import type { Assignment } from "../../problem/cnf/assignment.js";
import { withUnused } from "../../problem/cnf/simplify.js";
import { costOf } from "../../problem/cnf/weighted.js";
import type { WeightedFormula, WeightedGraph } from "../../problem/cnf/weighted.js";

/** The best assignment so far, and what is proved about the least cost. Methods only give advice: this counts. */
export class Incumbent {
  /** By the numbers of the problem's graph. */
  values: Assignment | undefined;
  /** That of `values`, or the problem's `top` while there are none. */
  cost: bigint;
  lowerBound: bigint;
  private readonly origins: Int32Array | undefined;

  constructor(
    private readonly formula: WeightedFormula,
    { graph, fixedCost, top }: WeightedGraph,
    private readonly onCost: (cost: bigint) => void,
  ) {
    this.origins = graph.origins;
    this.cost = top;
    this.lowerBound = fixedCost;
  }

  /** Whether the values are optimal, or if there are none, the hard clauses are refuted. */
  get proved(): boolean {
    return this.lowerBound >= this.cost;
  }

  /** Keeps a copy of complete values if, by the formula as it was given, they are the best so far. */
  offer(values: Assignment): void {
    const cost = costOf(this.formula, this.inFormula(values));
    if (cost === undefined || cost >= this.cost) return;
    if (cost < this.lowerBound)
      throw new Error("an assignment is cheaper than a proved bound; please report this fault");
    [this.values, this.cost] = [values.slice(), cost];
    this.onCost(cost);
  }

  prove(bound: bigint): void {
    if (bound > this.cost)
      throw new Error("a proved bound is above the cost of an assignment; please report this fault");
    if (bound > this.lowerBound) this.lowerBound = bound;
  }

  inFormula(values: Assignment): Assignment {
    return this.origins ? withUnused(values, this.origins, this.formula.variables) : values;
  }
}
