// Unit propagation by counting. Each clause knows how many of its literals are not false, and forces its last such
// literal to be true. This is slower than CDCL's watched literals, but the counts do not depend on the order of
// assignments, so variables can be freed in any order.
import { assert, checks } from "../../base/assert.js";
import type { Pace } from "../../base/pace.js";
import { FREE } from "./assignment.js";
import type { Assignment } from "./assignment.js";
import { listOccurrences, satisfying } from "./factor-graph.js";
import type { FactorGraph, Occurrences } from "./factor-graph.js";

export const NO_CLAUSE = -1;

/** A partial assignment that keeps itself closed under unit propagation, and can be taken back. */
export class UnitPropagation {
  readonly assignment: Assignment;
  /** The true literals, in the order in which they were set. */
  readonly trail: number[] = [];
  /** Shape [clauses]: the number of literals that the propagated part of the trail has not made false. */
  readonly openCounts: Int32Array;
  /** Shape [variables]: the clause that forced an assigned variable when it was set, or NO_CLAUSE. */
  readonly reasons: Int32Array;
  /** After a failure of `start` or `assume`: the variable that is forced both ways, or −1 for an empty clause. */
  conflict = -1;
  /** The clause whose literals propagation has made all false, until the next `undo`. */
  violated = NO_CLAUSE;
  /** The length of the part of the trail that `openCounts` includes. Only a conflict leaves it short of the whole. */
  private propagated = 0;

  /**
   * Leaves every variable free; `start` also propagates the formula's unit clauses.
   * @param ignored Shape [clauses]. While a clause's entry is 1, the clause forces nothing and may be violated.
   */
  constructor(
    private readonly graph: FactorGraph,
    readonly occurrences: Occurrences,
    private readonly ignored?: Uint8Array,
  ) {
    this.assignment = new Uint8Array(graph.variables);
    this.reasons = new Int32Array(graph.variables);
    this.openCounts = new Int32Array(graph.clauses).map(
      (_, clause) => graph.offsets[clause + 1] - graph.offsets[clause],
    );
  }

  /** Propagates the formula's own unit clauses. If the result is not `consistent`, the formula has no model. */
  static async start(
    graph: FactorGraph,
    pace: Pace,
  ): Promise<{ units: UnitPropagation; consistent: boolean }> {
    const units = new UnitPropagation(graph, await listOccurrences(graph, pace));
    let consistent = !units.openCounts.includes(0);
    for (let clause = 0; consistent && clause < graph.clauses; clause++) {
      if (graph.offsets[clause + 1] - graph.offsets[clause] === 1)
        consistent = units.assume(graph.literals[graph.offsets[clause]]);
    }
    return { units, consistent };
  }

  /** Makes a literal true, with all that follows from it. Returns false on a conflict, after which `undo` must come next. */
  assume(literal: number): boolean {
    const value = this.assignment[literal >> 1];
    if (value === satisfying(literal ^ 1)) {
      this.conflict = literal >> 1;
      return false;
    }
    if (value === FREE) this.set(literal, NO_CLAUSE);
    return this.propagate();
  }

  /** Like `assume`, for the last literal of a clause whose other literals are false. */
  enforce(clause: number): boolean {
    assert(this.openCounts[clause] <= 1, "only a unit clause can force a literal");
    return this.force(clause) && this.propagate();
  }

  /** Makes a free literal true and propagates nothing, for a caller whose clauses may be violated at a price. */
  assignOnly(literal: number): void {
    const { offsets, clauses } = this.occurrences;
    assert(this.assignment[literal >> 1] === FREE, "a variable is assigned twice");
    assert(this.violated === NO_CLAUSE, "a conflict was not undone");
    this.set(literal, NO_CLAUSE);
    this.propagated++;
    for (let at = offsets[literal ^ 1]; at < offsets[(literal ^ 1) + 1]; at++) this.openCounts[clauses[at]]--;
  }

  /** Takes back all but the first `length` literals of the trail. */
  undo(length: number): void {
    const { trail, assignment, propagated } = this;
    assert(length <= propagated, "undo must go back to before the conflict");
    while (trail.length > length) {
      const literal = trail.pop()!;
      assignment[literal >> 1] = FREE;
      if (trail.length < propagated) this.reopen(literal ^ 1);
    }
    this.propagated = length;
    this.violated = NO_CLAUSE;
    if (checks.thorough) this.checkCounts();
  }

  /**
   * Frees these variables, wherever they are on the trail, except those that the remaining values still force. Other
   * variables keep their values, even if a released variable had forced them. A variable that is free, or is listed
   * twice, does no harm.
   *
   * The assignment must be free of conflict. The trail closes up in its old order, so a length that was noted for `undo`
   * no longer holds. The cost is the occurrences of the variables, and one pass over the trail.
   */
  release(variables: Iterable<number>): void {
    const { trail, assignment, openCounts } = this;
    const { offsets, clauses } = this.occurrences;
    assert(this.violated === NO_CLAUSE, "a conflict was not undone");
    const released: number[] = [];
    for (const variable of variables) {
      if (assignment[variable] === FREE) continue;
      const literal = 2 * variable + Number(assignment[variable] !== satisfying(2 * variable));
      assignment[variable] = FREE;
      this.reopen(literal ^ 1);
      released.push(literal);
    }
    if (released.length === 0) return;

    // A part of a closed assignment can force only values that the whole assignment had. So only a released literal can
    // be forced now, and there can be no conflict.
    const length = trail.length;
    for (const literal of released) {
      for (let at = offsets[literal]; at < offsets[literal + 1] && assignment[literal >> 1] === FREE; at++) {
        if (openCounts[clauses[at]] === 1)
          assert(this.force(clauses[at]) && this.propagateUnchecked(), "a release caused a conflict");
      }
    }

    // A literal that came back is now on the trail twice, and keeps the earlier place.
    let kept = 0;
    for (let index = 0; index < length; index++)
      if (assignment[trail[index] >> 1] !== FREE) trail[kept++] = trail[index];
    trail.length = this.propagated = kept;
    if (checks.thorough) this.checkClosed(0);
  }

  private propagate(): boolean {
    const first = this.propagated;
    const consistent = this.propagateUnchecked();
    if (checks.thorough && consistent) this.checkClosed(first);
    return consistent;
  }

  /** Counts the rest of the trail into `openCounts`, and adds to the trail what it forces. Stops at a conflict. */
  private propagateUnchecked(): boolean {
    const { openCounts, trail } = this;
    const { offsets, clauses } = this.occurrences;
    let consistent = true;
    while (consistent && this.propagated < trail.length) {
      const falsified = trail[this.propagated++] ^ 1;
      // A literal is counted in all its clauses even after a conflict, so that `undo` can reverse it whole.
      for (let at = offsets[falsified], end = offsets[falsified + 1]; at < end; at++) {
        const clause = clauses[at];
        if (--openCounts[clause] <= 1 && consistent) consistent = this.force(clause);
      }
      if (!consistent) this.conflict = falsified >> 1;
    }
    return consistent;
  }

  /** Makes true the one literal of a clause that is not false. Returns false if there is none. */
  private force(clause: number): boolean {
    if (this.ignored !== undefined && this.ignored[clause] === 1) return true;
    const { offsets, literals } = this.graph;
    for (let edge = offsets[clause], end = offsets[clause + 1]; edge < end; edge++) {
      const literal = literals[edge];
      const value = this.assignment[literal >> 1];
      if (value === satisfying(literal ^ 1)) continue;
      if (value === FREE) this.set(literal, clause);
      return true;
    }
    this.violated = clause;
    return false;
  }

  private set(literal: number, reason: number): void {
    this.assignment[literal >> 1] = satisfying(literal);
    this.reasons[literal >> 1] = reason;
    this.trail.push(literal);
  }

  /** Counts a literal that was false as open again, in each of its clauses. */
  private reopen(literal: number): void {
    const { openCounts } = this;
    const { offsets, clauses } = this.occurrences;
    for (let at = offsets[literal], end = offsets[literal + 1]; at < end; at++) openCounts[clauses[at]]++;
  }

  /** The literals of a clause that are not false. */
  private openLiteralsOf(clause: number): Int32Array {
    const { offsets, literals } = this.graph;
    return literals
      .subarray(offsets[clause], offsets[clause + 1])
      .filter((literal) => this.assignment[literal >> 1] !== satisfying(literal ^ 1));
  }

  /** Asserts that the trail, the assignment and the counts agree. */
  private checkCounts(): void {
    const { trail, assignment, openCounts } = this;
    assert(
      trail.every((literal) => assignment[literal >> 1] === satisfying(literal)) &&
        trail.length === assignment.filter((value) => value !== FREE).length,
      "the trail differs from the assignment",
    );
    for (let clause = 0; clause < openCounts.length; clause++)
      assert(openCounts[clause] === this.openLiteralsOf(clause).length, "a count of open literals is wrong");
  }

  /** Also asserts that the trail from `first` on has left no clause violated, or with one free literal and no true one. */
  private checkClosed(first: number): void {
    const { offsets, clauses } = this.occurrences;
    this.checkCounts();
    for (const literal of this.trail.slice(first)) {
      for (const clause of clauses.subarray(offsets[literal ^ 1], offsets[(literal ^ 1) + 1])) {
        if (this.openCounts[clause] > 1 || this.ignored?.[clause] === 1) continue;
        const open = this.openLiteralsOf(clause);
        assert(
          open.length === 1 && this.assignment[open[0] >> 1] !== FREE,
          "a unit clause was not propagated",
        );
      }
    }
  }
}
