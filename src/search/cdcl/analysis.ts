// Conflict analysis. When a clause is violated, the solver resolves it with the clauses that forced its literals, until
// only one literal of the last decision level is left. The result is a new clause that explains the conflict, and that
// forces a literal at an earlier level.
import { assert } from "../../base/assert.js";
import { GLUE, SIZE, USED } from "./clause-store.js";
import type { ClauseStore } from "./clause-store.js";
import { NO_CLAUSE } from "./trail.js";
import type { Trail } from "./trail.js";
import type { VariableOrder } from "./variable-order.js";

/** A variable is IMPLIED if its literal is in the learnt clause or follows from the clause, and NEEDED if it does not follow. */
const [UNSEEN, IMPLIED, NEEDED] = [0, 1, 2];
/** Deeper chains of reasons are not followed, which bounds the recursion. */
const MOST_DEPTH = 200;

/** Learns a clause from a conflict: resolves back to the first unique implication point, then minimises. */
export class Analysis {
  /**
   * The first `size` entries are the learnt clause. Its first literal is the one that it forces after the jump, and its
   * second has the highest level of the rest.
   */
  readonly learnt: Int32Array;
  size = 0;
  /** The glue of the learnt clause: the number of different decision levels in it. */
  glue = 0;
  /** The number of literals that the last analysis read, to resolve and to minimise. */
  literalsRead = 0;
  /** Shape [variables]. The first `markedCount` entries of `marked` list the variables that are not UNSEEN. */
  private readonly marks: Uint8Array;
  private readonly marked: Int32Array;
  private markedCount = 0;
  /**
   * Shape [levels]: equal to `stamp` for the levels that `countLevels` last met. Repeated assumptions can make more
   * levels than this array has, which only overstates the glue.
   */
  private readonly levelStamps: Float64Array;
  private stamp = 0;

  constructor(
    variables: number,
    private readonly store: ClauseStore,
    private readonly trail: Trail,
    private readonly order: VariableOrder,
  ) {
    this.learnt = new Int32Array(variables + 1);
    this.marks = new Uint8Array(variables);
    this.marked = new Int32Array(variables);
    this.levelStamps = new Float64Array(variables + 1);
  }

  /** Sets `learnt`, `size` and `glue`, and returns the level to jump back to. `now` is the number of the conflict. */
  analyse(conflict: number, now: number): number {
    assert(this.trail.decisions.length > 0, "a conflict at level 0 has nothing to analyse");
    this.literalsRead = 0;
    this.resolve(conflict, now);
    const { learnt } = this;
    const { levels } = this.trail;
    this.countLevels(learnt, 1, this.size);
    let kept = 1;
    for (let index = 1; index < this.size; index++) {
      if (this.followsFromOthers(learnt[index] >> 1, 0)) continue;
      const literal = (learnt[kept++] = learnt[index]);
      if (levels[literal >> 1] > levels[learnt[1] >> 1]) {
        learnt[kept - 1] = learnt[1];
        learnt[1] = literal;
      }
    }
    this.size = kept;
    this.glue = this.countLevels(learnt, 0, kept);
    while (this.markedCount > 0) this.marks[this.marked[--this.markedCount]] = UNSEEN;
    return kept === 1 ? 0 : levels[learnt[1] >> 1];
  }

  /** The decisions from which a true literal follows. */
  decisionsImplying(literal: number): Set<number> {
    const { levels, reasons } = this.trail;
    const [decisions, causes] = [new Set<number>(), new Set([literal])];
    for (const own of causes) {
      if (levels[own >> 1] === 0) continue;
      if (reasons[own >> 1] === NO_CLAUSE) decisions.add(own);
      else
        for (const other of this.store.literalsOf(reasons[own >> 1]))
          if (other !== own) causes.add(other ^ 1);
    }
    return decisions;
  }

  /** Resolves the conflict with reasons, from the end of the trail, until one literal of the last level is left. */
  private resolve(conflict: number, now: number): void {
    const { marks, learnt } = this;
    const { levels, literals, reasons, decisions } = this.trail;
    const arena = this.store.arena.items;
    let index = this.trail.size;
    let open = 0;
    let clause = conflict;
    this.size = 1;
    do {
      const end = clause + arena[clause + SIZE];
      this.literalsRead += end - clause;
      arena[clause + USED] = now;
      if (arena[clause + GLUE] > 2)
        arena[clause + GLUE] = Math.min(arena[clause + GLUE], this.countLevels(arena, clause, end) || 1);
      for (let at = clause; at < end; at++) {
        const variable = arena[at] >> 1;
        if (marks[variable] !== UNSEEN || levels[variable] === 0) continue;
        this.mark(variable, IMPLIED);
        this.order.bump(variable);
        if (levels[variable] === decisions.length) open++;
        else learnt[this.size++] = arena[at];
      }
      assert(open > 0, "a conflict has no literal of the last level");
      do index--;
      while (marks[literals[index] >> 1] === UNSEEN);
      clause = reasons[literals[index] >> 1];
    } while (--open > 0);
    learnt[0] = literals[index] ^ 1;
  }

  /** Whether the variable's reason holds only literals that are in the learnt clause, or follow from it. */
  private followsFromOthers(variable: number, depth: number): boolean {
    const { levels, reasons } = this.trail;
    const clause = reasons[variable];
    if (clause === NO_CLAUSE || depth > MOST_DEPTH || this.levelStamps[levels[variable]] !== this.stamp)
      return false;
    const arena = this.store.arena.items;
    this.literalsRead += arena[clause + SIZE];
    for (let at = clause, end = clause + arena[clause + SIZE]; at < end; at++) {
      const other = arena[at] >> 1;
      if (other === variable || levels[other] === 0) continue;
      if (this.marks[other] === UNSEEN)
        this.mark(other, this.followsFromOthers(other, depth + 1) ? IMPLIED : NEEDED);
      if (this.marks[other] === NEEDED) return false;
    }
    return true;
  }

  private mark(variable: number, mark: number): void {
    this.marks[variable] = mark;
    this.marked[this.markedCount++] = variable;
  }

  /** The number of different decision levels in `literals[start … end]`. */
  private countLevels(literals: Int32Array, start: number, end: number): number {
    const { levelStamps } = this;
    const { levels } = this.trail;
    const stamp = ++this.stamp;
    let count = 0;
    for (let at = start; at < end; at++) {
      const level = levels[literals[at] >> 1];
      count += +(levelStamps[level] !== stamp);
      levelStamps[level] = stamp;
    }
    return count;
  }
}
