// BP with every message held as its logarithm. It is slower than the engines, but no input reaches its floor. A
// variable of very many clauses, or a tiny weight, can give odds of 10^100000, and even two such odds that oppose each
// other are resolved.
import type { Pace } from "../base/pace.js";
import type { Weights } from "../engine/reference/equations.js";
import { FREE } from "../problem/cnf/assignment.js";
import { logFactorOf, satisfying } from "../problem/cnf/factor-graph.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";

/** The floor of a message's logarithm. Around a cycle, certainty could otherwise grow without end. */
const LEAST_LOG = -1e11;

/** ln(eᵃ + eᵇ). */
function logSum(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(Math.min(a, b) - larger));
}

export class LogBeliefs {
  /** Shape [edges]: ln(1 − η). */
  readonly logs: Float64Array;
  /** Shape [2·variables]: the sum of ln(1 − η) over the clauses that hold each literal, with the literal's field. */
  private readonly sums: Float64Array;
  /** Shape [longest clause]: for each edge of the present clause, ln(1 − δ), ln δ, and ln(1 − ∏δ) over all later edges. */
  private readonly satisfies: Float64Array;
  private readonly fails: Float64Array;
  private readonly later: Float64Array;

  /** `values` must be closed under unit propagation. */
  constructor(
    private readonly graph: FactorGraph,
    private readonly values: ArrayLike<number>,
  ) {
    const { fields, variables, literals, longest } = graph;
    this.logs = new Float64Array(literals.length);
    this.sums = new Float64Array(2 * variables).map((_, literal) =>
      fields ? logFactorOf(fields, literal) : 0,
    );
    [this.satisfies, this.fails, this.later] = [0, 1, 2].map(() => new Float64Array(longest));
  }

  /** Updates the clauses one after another: all clauses, or those in `order`. Returns the largest change before damping. */
  async sweep(damping: number, pace: Pace, order?: Uint32Array): Promise<number> {
    let change = 0;
    await pace.forEach(order?.length ?? this.graph.clauses, (place) => {
      change = Math.max(change, this.update(order?.[place] ?? place, damping));
    });
    return change;
  }

  weightsOf(variable: number): Weights {
    return { first: this.shareFalse(2 * variable + 1), second: this.shareFalse(2 * variable), free: 0 };
  }

  /** Whether a variable leans against a message that has run into LEAST_LOG. Certainties then contradict each other. */
  get diverged(): boolean {
    const { literals } = this.graph;
    return this.logs.some(
      (log, edge) =>
        log < LEAST_LOG / 2 &&
        this.values[literals[edge] >> 1] === FREE &&
        this.shareFalse(literals[edge]) > 0,
    );
  }

  /** Φ, in the form that assembly/engine/free-entropy.ts gives. */
  async freeEntropy(pace: Pace): Promise<number> {
    const { graph, values, sums, logs, satisfies, fails } = this;
    let sum = 0;
    await pace.forEach(graph.clauses, (clause) => {
      sum += this.read(clause);
      for (let edge = graph.offsets[clause], index = 0; edge < graph.offsets[clause + 1]; edge++, index++)
        if (values[graph.literals[edge] >> 1] === FREE)
          sum -= logSum(satisfies[index], fails[index] + logs[edge]);
    });
    await pace.forEach(graph.variables, (variable) => {
      if (values[variable] === FREE) sum += logSum(sums[2 * variable], sums[2 * variable + 1]);
    });
    return sum;
  }

  private shareFalse(literal: number): number {
    return 1 / (1 + Math.exp(this.sums[literal ^ 1] - this.sums[literal]));
  }

  /** Fills the three arrays of a clause, and returns ln(1 − ∏δ) over all of its edges. */
  private read(clause: number): number {
    const { graph, sums, satisfies, fails, later } = this;
    let any = -Infinity;
    for (
      let edge = graph.offsets[clause + 1] - 1, index = edge - graph.offsets[clause];
      index >= 0;
      edge--, index--
    ) {
      const literal = graph.literals[edge];
      const value = this.values[literal >> 1];
      const cavityField = sums[literal ^ 1] - (sums[literal] - this.logs[edge]);
      const odds = value === FREE ? cavityField : value === satisfying(literal) ? Infinity : -Infinity;
      const excess = Math.log1p(Math.exp(-Math.abs(odds)));
      satisfies[index] = Math.min(0, odds) - excess;
      fails[index] = Math.min(0, -odds) - excess;
      later[index] = any;
      any = logSum(satisfies[index], fails[index] + any);
    }
    return any;
  }

  /**
   * Updates a clause's messages, and returns the largest change. A change is measured on the message and on the
   * variable's belief, since a tiny change of a message can still turn a belief.
   */
  private update(clause: number, damping: number): number {
    const { graph, logs, sums, satisfies, fails, later } = this;
    this.read(clause);
    let [anyBefore, noneBefore, change] = [-Infinity, 0, 0];
    for (let edge = graph.offsets[clause], index = 0; edge < graph.offsets[clause + 1]; edge++, index++) {
      const literal = graph.literals[edge];
      const target = Math.max(LEAST_LOG, Math.min(0, logSum(anyBefore, noneBefore + later[index])));
      const step = target - logs[edge];
      anyBefore = logSum(anyBefore, noneBefore + satisfies[index]);
      noneBefore += fails[index];
      if (this.values[literal >> 1] !== FREE) {
        logs[edge] = target;
        continue;
      }
      const oddsFalse = sums[literal] - sums[literal ^ 1] + Math.max(0, step);
      const reach = Math.exp(Math.min(0, Math.max(oddsFalse, target, logs[edge])));
      change = Math.max(change, Math.abs(step) * reach);
      logs[edge] += (1 - damping) * step;
      sums[literal] += (1 - damping) * step;
    }
    return change;
  }
}
