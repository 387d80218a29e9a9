import { IntList } from "../../base/int-list.js";

// A clause is named by the place of its first literal in the arena. Its header lies just before that.
export const SIZE = -1;
/** The number of decision levels in a learnt clause (its LBD); 0 for a clause of the formula. */
export const GLUE = -2;
/** The conflict in which it last took part. */
export const USED = -3;
const HEADER = 3;

/** The clauses of two literals or more, and for each literal the clauses that watch it. */
export class ClauseStore {
  readonly arena = new IntList();
  learnts: number[] = [];
  /** Every literal's watches, as pairs (blocker, clause). A binary clause is stored as ~clause. */
  readonly watches = new IntList();
  /** Shape [2·variables]: where each literal's watches begin and end, and where their room ends. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  private readonly limits: Int32Array;

  constructor(variables: number) {
    this.starts = new Int32Array(2 * variables);
    this.ends = new Int32Array(2 * variables);
    this.limits = new Int32Array(2 * variables);
  }

  /** Stores `literals[start … end]` and watches the first two. */
  add(literals: Int32Array, start: number, end: number, glue: number, used: number): number {
    const { arena } = this;
    arena.reserve(HEADER + end - start);
    const clause = arena.length + HEADER;
    arena.items[clause + SIZE] = end - start;
    arena.items[clause + GLUE] = glue;
    arena.items[clause + USED] = used;
    arena.length = clause;
    for (let index = start; index < end; index++) arena.items[arena.length++] = literals[index];
    if (glue > 0) this.learnts.push(clause);
    this.attach(clause);
    return clause;
  }

  /** May replace `watches.items`. */
  watch(literal: number, blocker: number, clause: number): void {
    if (this.ends[literal] === this.limits[literal]) this.grow(literal);
    const at = this.ends[literal];
    this.watches.items[at] = blocker;
    this.watches.items[at + 1] = clause;
    this.ends[literal] = at + 2;
  }

  literalsOf(clause: number): Int32Array {
    return this.arena.items.subarray(clause, clause + this.arena.items[clause + SIZE]);
  }

  /** Removes learnt clauses and closes the gaps, which renames the others. Call at decision level 0 only. */
  remove(doomed: ReadonlySet<number>): void {
    const { items, length } = this.arena;
    this.ends.set(this.starts);
    this.learnts = [];
    let kept = 0;
    for (let clause = HEADER; clause < length;) {
      const end = clause + items[clause + SIZE];
      if (!doomed.has(clause)) {
        const moved = kept + HEADER;
        if (moved !== clause) items.copyWithin(kept, clause - HEADER, end);
        if (items[moved + GLUE] > 0) this.learnts.push(moved);
        this.attach(moved);
        kept = moved + end - clause;
      }
      clause = end + HEADER;
    }
    this.arena.length = kept;
  }

  private attach(clause: number): void {
    const { items } = this.arena;
    const name = items[clause + SIZE] === 2 ? ~clause : clause;
    this.watch(items[clause], items[clause + 1], name);
    this.watch(items[clause + 1], items[clause], name);
  }

  /** Moves a full list to the end of the pool, with twice the room. The gaps left add up to less than that. */
  private grow(literal: number): void {
    const { watches, starts, ends } = this;
    const size = ends[literal] - starts[literal];
    const room = Math.max(8, 2 * size);
    watches.reserve(room);
    if (size > 0) watches.items.copyWithin(watches.length, starts[literal], ends[literal]);
    starts[literal] = watches.length;
    ends[literal] = watches.length + size;
    this.limits[literal] = watches.length += room;
  }
}
