// The clauses of a CDCL solver, in one flat array, and their watches. Each clause is watched by two of its literals. It
// can only become violated or force a literal once a watched literal is false, so propagation never looks at any other
// clause.
import { assert } from "../../base/assert.js";
import { IntList } from "../../base/int-list.js";
import { LIMITS } from "../../base/limits.js";
import type { Pace } from "../../base/pace.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";

// A clause is named by the place of its first literal in the arena. These are the offsets of its header from that place.
/** The number of literals. */
export const SIZE = -1;
/** The number of decision levels in a learnt clause (its LBD); 0 for a clause of the formula. */
export const GLUE = -2;
/** The number of the last conflict whose analysis used the clause. */
export const USED = -3;
const HEADER = 3;
/**
 * A clause with more literals than this is long. A long clause has one more entry after its literals: the index at
 * which its last search for a watch ended. A shorter clause is searched from its beginning, which is faster than
 * keeping the index.
 */
export const LONGEST_SHORT = 128;
/** The index of a clause's first literal that is not watched. */
export const FIRST_UNWATCHED = 2;

/** A new store has room for this multiple of what its formula needs, since learning soon adds clauses and moves watches. */
const HEADROOM = 1.5;

/** The entries that a clause takes after its header. */
const bodyOf = (size: number): number => size + Number(size > LONGEST_SHORT);

/** The clauses of two literals or more, and for each literal the clauses that watch it. */
export class ClauseStore {
  /** Every clause's header and literals, one clause after another. */
  readonly arena = new IntList();
  learnts: number[] = [];
  /**
   * Every literal's watches, as pairs (blocker, clause). The blocker is another literal of the clause: while the
   * blocker is true, the clause need not be read. A binary clause is stored as ~clause, since its blocker is its only
   * other literal.
   */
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

  /**
   * Makes room in an empty store for a formula's clauses and watches. Growing to that size by doubling would leave gaps
   * and old arrays of several times the size.
   */
  async reserve({ clauses, offsets, literals }: FactorGraph, pace: Pace): Promise<void> {
    const { arena, watches, starts, ends, limits } = this;
    let entries = 0;
    // Until the lists are placed, `limits` holds the room that each needs.
    await pace.inRanges(clauses, (start, end) => {
      for (let clause = start; clause < end; clause++) {
        const first = offsets[clause];
        const size = offsets[clause + 1] - first;
        if (size < 2) continue;
        entries += HEADER + bodyOf(size);
        limits[literals[first]] += 2;
        limits[literals[first + 1]] += 2;
      }
    });
    let room = 0;
    await pace.inRanges(limits.length, (start, end) => {
      for (let literal = start; literal < end; literal++) {
        starts[literal] = ends[literal] = room;
        limits[literal] = room += limits[literal];
      }
    });
    const withHeadroom = (needed: number): number =>
      Math.max(needed, Math.min(LIMITS["numbers in one table"], Math.ceil(HEADROOM * needed)));
    arena.reserve(withHeadroom(entries));
    watches.reserve(withHeadroom(room));
    watches.length = room;
  }

  /** Stores `literals[start … end]` as a clause, watches its first two literals, and returns its name. */
  add(literals: Int32Array, start: number, end: number, glue: number, used: number): number {
    const { arena } = this;
    assert(end - start >= 2, "a stored clause needs two literals to watch");
    arena.reserve(HEADER + bodyOf(end - start));
    const clause = arena.length + HEADER;
    arena.items[clause + SIZE] = end - start;
    arena.items[clause + GLUE] = glue;
    arena.items[clause + USED] = used;
    arena.length = clause;
    for (let index = start; index < end; index++) arena.items[arena.length++] = literals[index];
    if (end - start > LONGEST_SHORT) arena.items[arena.length++] = FIRST_UNWATCHED;
    if (glue > 0) this.learnts.push(clause);
    this.attach(clause);
    return clause;
  }

  /** Adds a clause to a literal's watches. This may replace the array `watches.items`. */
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

  /** Removes learnt clauses and closes the gaps, which renames the remaining clauses. Call at decision level 0 only. */
  remove(doomed: ReadonlySet<number>): void {
    const { items, length } = this.arena;
    this.ends.set(this.starts);
    this.learnts = [];
    let kept = 0;
    for (let clause = HEADER; clause < length;) {
      const end = clause + bodyOf(items[clause + SIZE]);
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

  /** The name of every clause, in the order of the arena. */
  *clauses(): Generator<number, void> {
    const { items, length } = this.arena;
    for (let clause = HEADER; clause < length; clause += bodyOf(items[clause + SIZE]) + HEADER) yield clause;
  }

  /** Asserts that every clause is watched once by each of its first two literals, and that there is no other watch. */
  checkWatches(): void {
    const [arena, watches] = [this.arena.items, this.watches.items];
    // Bit 0 is set by a watch of the clause's first literal, and bit 1 by a watch of its second.
    const watched = new Map(Array.from(this.clauses(), (clause) => [clause, 0]));
    for (let literal = 0; literal < this.starts.length; literal++) {
      assert(this.ends[literal] <= this.limits[literal], "a list of watches overflows its room");
      for (let at = this.starts[literal]; at < this.ends[literal]; at += 2) {
        const [blocker, name] = [watches[at], watches[at + 1]];
        const clause = name < 0 ? ~name : name;
        const before = watched.get(clause);
        assert(before !== undefined, "a watch names no clause");
        assert(name < 0 === (arena[clause + SIZE] === 2), "a watch is wrong about being binary");
        assert(
          blocker !== literal && this.literalsOf(clause).includes(blocker),
          "a blocker is not in its clause",
        );
        const bit = literal === arena[clause] ? 1 : literal === arena[clause + 1] ? 2 : 0;
        assert(bit > 0 && (before & bit) === 0, "a clause is watched twice, or by a later literal");
        watched.set(clause, before | bit);
      }
    }
    for (const bits of watched.values()) assert(bits === 3, "a clause has lost a watch");
  }

  private attach(clause: number): void {
    const { items } = this.arena;
    const name = items[clause + SIZE] === 2 ? ~clause : clause;
    this.watch(items[clause], items[clause + 1], name);
    this.watch(items[clause + 1], items[clause], name);
  }

  /**
   * Moves a literal's full list to the end of `watches`, with twice the room. The gaps that the list has left behind
   * add up to less than that room.
   */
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
