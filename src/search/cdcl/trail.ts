import { assert } from "../../base/assert.js";
import { FIRST_UNWATCHED, LONGEST_SHORT, SIZE } from "./clause-store.js";
import type { ClauseStore } from "./clause-store.js";

/** The reason of a decision or of a unit. No clause has this name, since a header comes first in the arena. */
export const NO_CLAUSE = 0;
/** Reading this many literals in a row takes about as long as visiting one watch. */
export const LITERALS_PER_TICK = 8;

/** The partial assignment, in the order in which it was made, and unit propagation over it. */
export class Trail {
  /** Shape [2·variables]: 1 for a true literal, −1 for a false one, else 0. */
  readonly truth: Int8Array;
  /** Shape [variables]: the decision level of each assigned variable, and the clause that forced it. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  /** Shape [variables]: the first `size` entries are the true literals. */
  readonly literals: Int32Array;
  size = 0;
  /** The size of the trail before each decision. */
  readonly decisions: number[] = [];
  /** The measure of work: the watches visited so far, and other work converted to that unit. */
  ticks = 0;
  /** The number of literals whose watches have been visited. */
  private propagated = 0;

  constructor(
    variables: number,
    private readonly store: ClauseStore,
  ) {
    this.truth = new Int8Array(2 * variables);
    this.levels = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.literals = new Int32Array(variables);
  }

  assign(literal: number, reason: number): void {
    assert(this.truth[literal] === 0, "a variable is assigned twice");
    this.truth[literal] = 1;
    this.truth[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  /** Unassigns every level above `level`. The unassigned literals stay in `literals`, past `size`. */
  backtrack(level: number): void {
    if (level >= this.decisions.length) return;
    const { truth, literals } = this;
    for (let index = this.decisions[level]; index < this.size; index++)
      truth[literals[index]] = truth[literals[index] ^ 1] = 0;
    this.size = this.propagated = this.decisions[level];
    this.decisions.length = level;
  }

  /** Returns a clause that is false, or NO_CLAUSE once nothing more follows. */
  propagate(): number {
    let conflict = NO_CLAUSE;
    while (conflict === NO_CLAUSE && this.propagated < this.size)
      conflict = this.visitWatches(this.literals[this.propagated++] ^ 1);
    return conflict;
  }

  /**
   * Visits each clause that watches a literal that has become false. The clause is satisfied, or finds another literal to
   * watch, or forces its other watch. Returns the first clause that can do none of these, or NO_CLAUSE.
   */
  private visitWatches(falsified: number): number {
    const { truth, store } = this;
    const arena = store.arena.items;
    let watches = store.watches.items;
    const end = store.ends[falsified];
    let read = store.starts[falsified];
    let write = read;
    let conflict = NO_CLAUSE;
    this.ticks += 2 + ((end - read) >> 1);
    while (read < end) {
      const blocker = (watches[write] = watches[read]);
      const clause = (watches[write + 1] = watches[read + 1]);
      read += 2;
      write += 2;
      if (truth[blocker] > 0) continue;
      let other = blocker;
      if (clause > 0) {
        other = watches[write - 2] = arena[clause] ^ arena[clause + 1] ^ falsified;
        if (truth[other] > 0) continue;
        const last = clause + arena[clause + SIZE];
        let at = clause + FIRST_UNWATCHED;
        if (last - clause > LONGEST_SHORT) at = this.searchLong(clause, last);
        else while (at < last && truth[arena[at]] < 0) at++;
        if (at < last) {
          const replacement = arena[at];
          arena[clause] = other;
          arena[clause + 1] = replacement;
          arena[at] = falsified;
          store.watch(replacement, other, clause);
          watches = store.watches.items;
          write -= 2;
          continue;
        }
      }
      if (truth[other] < 0) {
        conflict = clause < 0 ? ~clause : clause;
        break;
      }
      this.assign(other, clause < 0 ? ~clause : clause);
    }
    while (read < end) watches[write++] = watches[read++];
    store.ends[falsified] = write;
    return conflict;
  }

  /**
   * The place of an unwatched literal of a long clause that is not false, or else `end`, the place after the clause's
   * literals. The search goes round from where the last search ended, so that making all the literals false takes
   * linear time (Gent, "Optimal Implementation of Watched Literals and More General Techniques").
   */
  private searchLong(clause: number, end: number): number {
    const { truth } = this;
    const arena = this.store.arena.items;
    const first = clause + FIRST_UNWATCHED;
    let at = clause + arena[end];
    let left = end - first;
    for (; left > 0 && truth[arena[at]] < 0; left--) if (++at === end) at = first;
    arena[end] = at - clause;
    this.ticks += ((end - first - left) / LITERALS_PER_TICK) | 0;
    return left > 0 ? at : end;
  }

  /** Asserts that `literals`, `truth` and `levels` agree, and that each reason forces its literal from earlier ones. */
  checkReasons(): void {
    const { truth, decisions } = this;
    const earlier = new Set<number>();
    let level = 0;
    for (const [place, literal] of this.literals.subarray(0, this.size).entries()) {
      // An assumption that is already true has a level without literals.
      while (decisions[level] <= place) level++;
      assert(truth[literal] === 1 && truth[literal ^ 1] === -1, "a literal on the trail is not true");
      assert(this.levels[literal >> 1] === level, "a variable has the wrong level");
      const reason = this.reasons[literal >> 1];
      if (reason === NO_CLAUSE)
        assert(level === 0 || decisions[level - 1] === place, "a forced literal has no reason");
      else {
        const open = this.store.literalsOf(reason).filter((other) => !earlier.has(other ^ 1));
        assert(open.length === 1 && open[0] === literal, "a reason does not force its literal");
      }
      earlier.add(literal);
    }
    const assigned = truth.filter((value) => value > 0).length;
    assert(assigned === this.size && earlier.size === this.size, "the trail differs from the assignment");
  }

  /** Asserts what `propagate` leaves true if it finds no conflict: only a satisfied clause watches a false literal. */
  checkPropagated(): void {
    const { truth, store } = this;
    for (const clause of store.clauses()) {
      const literals = store.literalsOf(clause);
      assert(
        (truth[literals[0]] >= 0 && truth[literals[1]] >= 0) ||
          literals.some((literal) => truth[literal] > 0),
        "an unsatisfied clause watches a false literal",
      );
    }
  }
}
