import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { listOccurrences, satisfying } from "./factor-graph.js";
import type { FactorGraph, Occurrences } from "./factor-graph.js";

/** A partial assignment that keeps itself closed under unit propagation, and can be taken back. */
export class UnitPropagation {
  readonly assignment: Assignment;
  /** The true literals, in the order in which they were set. */
  readonly trail: number[] = [];
  /** Shape [clauses]: the literals not yet known to be false. */
  private readonly left: Int32Array;
  private propagated = 0;
  /** After a failure: the variable that is forced both ways, or −1 for an empty clause. */
  conflict = -1;

  private constructor(
    private readonly graph: FactorGraph,
    readonly occurrences: Occurrences,
  ) {
    this.assignment = new Uint8Array(graph.variables);
    this.left = new Int32Array(graph.clauses).map(
      (_, clause) => graph.offsets[clause + 1] - graph.offsets[clause],
    );
  }

  /** Propagates the formula's own unit clauses. If that fails, the formula has no model. */
  static async start(
    graph: FactorGraph,
    pace: Pace,
  ): Promise<{ units: UnitPropagation; consistent: boolean }> {
    const units = new UnitPropagation(graph, await listOccurrences(graph, pace));
    let consistent = !units.left.includes(0);
    for (let clause = 0; consistent && clause < graph.clauses; clause++) {
      if (graph.offsets[clause + 1] - graph.offsets[clause] === 1)
        consistent = units.assume(graph.literals[graph.offsets[clause]]);
    }
    return { units, consistent };
  }

  /** Makes a literal true with all that follows. Returns false on a conflict; then undo before going on. */
  assume(literal: number): boolean {
    const { occurrences, left, trail } = this;
    let consistent = this.set(literal);
    while (consistent && this.propagated < trail.length) {
      const falsified = trail[this.propagated++] ^ 1;
      for (let at = occurrences.offsets[falsified]; at < occurrences.offsets[falsified + 1]; at++) {
        const clause = occurrences.clauses[at];
        if (--left[clause] <= 1 && consistent) consistent = this.force(clause, falsified);
      }
    }
    return consistent;
  }

  /** Takes back all but the first `length` literals of the trail. */
  undo(length: number): void {
    const { occurrences, trail } = this;
    for (let index = trail.length - 1; index >= length; index--) {
      const falsified = trail[index] ^ 1;
      this.assignment[falsified >> 1] = FREE;
      if (index >= this.propagated) continue;
      for (let at = occurrences.offsets[falsified]; at < occurrences.offsets[falsified + 1]; at++)
        this.left[occurrences.clauses[at]]++;
    }
    trail.length = this.propagated = length;
  }

  /** Sets the one literal of a clause that is not false. */
  private force(clause: number, falsified: number): boolean {
    const { offsets, literals } = this.graph;
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
      if (this.assignment[literals[edge] >> 1] !== satisfying(literals[edge] ^ 1))
        return this.set(literals[edge]);
    }
    return this.set(falsified);
  }

  private set(literal: number): boolean {
    const variable = literal >> 1;
    if (this.assignment[variable] === FREE) {
      this.assignment[variable] = satisfying(literal);
      this.trail.push(literal);
    }
    if (this.assignment[variable] === satisfying(literal)) return true;
    this.conflict = variable;
    return false;
  }
}
