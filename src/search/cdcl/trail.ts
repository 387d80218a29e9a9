import { SIZE } from "./clause-store.js";
import type { ClauseStore } from "./clause-store.js";

export const NO_CLAUSE = 0;

/** The partial assignment, in the order in which it was made, and unit propagation over it. */
export class Trail {
  /** Shape [2·variables]: 1 for a true literal, −1 for a false one, else 0. */
  readonly truth: Int8Array;
  /** Shape [variables]: the decision level of each assigned variable, and the clause that forced it. */
  readonly levels: Int32Array;
  readonly reasons: Int32Array;
  /** The true literals. */
  readonly literals: Int32Array;
  size = 0;
  /** The size of the trail before each decision. */
  readonly decisions: number[] = [];
  /** Watches visited: the measure of work. */
  ticks = 0;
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
    this.truth[literal] = 1;
    this.truth[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.decisions.length;
    this.reasons[literal >> 1] = reason;
    this.literals[this.size++] = literal;
  }

  /** Unassigns every level above `level`. The literals stay in the array, past `size`. */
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

  /** Each clause that watches the newly false literal finds another, or is unit, or is false. */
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
        let at = clause + 2;
        while (at < last && truth[arena[at]] < 0) at++;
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
}
