// Conflict-driven clause learning, in the words of Eén and Sörensson, "An Extensible SAT-solver": decide,
// propagate, and at a conflict learn a clause and jump back. The search can be paused and resumed.
import { range } from "../../base/arrays.js";
import { assert, checks } from "../../base/assert.js";
import type { Pace } from "../../base/pace.js";
import { FALSE, FREE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { Analysis } from "./analysis.js";
import { ClauseStore, GLUE, SIZE, USED } from "./clause-store.js";
import { Phases } from "./phases.js";
import type { Proof } from "./proof.js";
import { Restarts } from "./restarts.js";
import { LITERALS_PER_TICK, NO_CLAUSE, Trail } from "./trail.js";
import { VariableOrder } from "./variable-order.js";

/** What each conflict multiplies the activities by, in the two modes of `Restarts`. */
const DECAY = { stable: 0.95, focused: 0.9 };
/** Learnt clauses with no more glue than this are kept for good. */
const CORE_GLUE = 2;
/** After the n-th deletion of learnt clauses, the next comes this many conflicts times √n later. */
const REDUCE_CONFLICTS = 1000;
/**
 * A tick is one visit to a watch. Its work is fitted to include an analysis of up to this many literals, and further
 * literals count as ticks.
 */
const ORDINARY_ANALYSIS = 4096;
/** A search pauses before a decision. Once it is this many ticks late, it also pauses among conflicts and assumptions. */
const MOST_TICKS_LATE = 1e5;

export class Solver {
  conflicts = 0;
  readonly phases: Phases;
  private readonly store: ClauseStore;
  private readonly trail: Trail;
  private readonly order: VariableOrder;
  private readonly analysis: Analysis;
  readonly restarts = new Restarts();
  private reductions = 0;
  private nextReduction = 2 * REDUCE_CONFLICTS;
  /** Whether the formula has no model, whatever the assumptions. */
  private refuted = false;
  /**
   * Literals that are decided before any other, each on a level of its own. No learnt clause depends on these
   * assumptions.
   */
  readonly assumptions: number[] = [];

  private constructor(
    readonly variables: number,
    private readonly proof?: Proof,
  ) {
    this.store = new ClauseStore(variables);
    this.trail = new Trail(variables, this.store);
    this.order = new VariableOrder(variables);
    this.analysis = new Analysis(variables, this.store, this.trail, this.order);
    this.phases = new Phases(variables);
  }

  static async create(graph: FactorGraph, pace: Pace, proof?: Proof): Promise<Solver> {
    const { variables, clauses, offsets, literals, assumed = 0 } = graph;
    const solver = new Solver(variables, proof);
    const { store, trail, order } = solver;
    await store.reserve(graph, pace);
    await pace.inRanges(variables, (_, end) => order.addNew(end));
    for (const literal of literals.subarray(literals.length - assumed)) solver.assume(literal);
    await pace.inRanges(clauses - assumed, (start, end) => {
      for (let clause = start; clause < end; clause++) {
        const [first, size] = [offsets[clause], offsets[clause + 1] - offsets[clause]];
        if (size > 1) store.add(literals, first, first + size, 0, 0);
        else if (size === 0 || trail.truth[literals[first]] < 0) solver.refuted = true;
        else if (trail.truth[literals[first]] === 0) trail.assign(literals[first], NO_CLAUSE);
      }
    });
    return solver;
  }

  /** The work done so far, in watches visited. */
  get ticks(): number {
    return this.trail.ticks;
  }

  /** The number of variables that have a value. */
  get assigned(): number {
    return this.trail.size;
  }

  assignment(): Assignment {
    const { truth } = this.trail;
    return new Uint8Array(this.variables).map((_, variable) =>
      truth[2 * variable] > 0 ? TRUE : truth[2 * variable] < 0 ? FALSE : FREE,
    );
  }

  /**
   * Guides the search as Gableske does: the biases' sizes become the activities, and their signs the phases of the free
   * variables.
   */
  guide(biases: ArrayLike<number>): void {
    this.order.reset((variable) => Math.min(1, Math.abs(biases[variable])) || 0);
    this.phases.reset((variable) => +!(biases[variable] > 0));
  }

  /** Adds an assumption, and takes back every decision that is not an assumption. */
  assume(literal: number): void {
    this.backtrack(this.assumptions.length);
    this.assumptions.push(literal);
  }

  /** Keeps the first `count` assumptions, and what has followed from them. */
  retract(count: number): void {
    this.assumptions.length = count;
    this.backtrack(count);
  }

  /** From now on, "sat" needs values for these variables alone. They must share no open clause with the others. */
  focusOn(variables: Iterable<number>): void {
    this.order.keepOnly(variables);
  }

  isTrue(literal: number): boolean {
    return this.trail.truth[literal] > 0;
  }

  /** After "unsat": the indices of assumptions that cannot hold together. Empty if the formula itself has no model. */
  failed(): number[] {
    if (this.refuted) return [];
    const last = this.trail.decisions.length;
    const causes = this.analysis.decisionsImplying(this.assumptions[last] ^ 1);
    return [...range(last).filter((place) => causes.has(this.assumptions[place])), last];
  }

  /** Searches until an answer, until `ticks` reaches `untilTicks`, or until `untilAssigned` variables have values. */
  search(untilTicks: number, untilAssigned = Infinity): "sat" | "unsat" | "paused" {
    const { trail } = this;
    while (!this.refuted) {
      if (trail.ticks >= untilTicks + MOST_TICKS_LATE) return "paused";
      const conflict = trail.propagate();
      if (checks.thorough) this.checkInvariants(conflict);
      if (conflict !== NO_CLAUSE) this.learn(conflict);
      else if (trail.decisions.length < this.assumptions.length) {
        if (!this.decideAssumption()) break;
      } else if (trail.size === this.variables) return "sat";
      else if (trail.ticks >= untilTicks || trail.size >= untilAssigned) return "paused";
      else if (this.conflicts >= this.nextReduction) this.reduce();
      else if (this.restarts.due()) this.restart();
      else if (!this.decide()) return "sat";
    }
    this.proof?.conclude();
    return "unsat";
  }

  /** Decides the next assumption. Returns false if that literal is already false. */
  private decideAssumption(): boolean {
    const { trail } = this;
    const literal = this.assumptions[trail.decisions.length];
    if (trail.truth[literal] < 0) return false;
    trail.decisions.push(trail.size);
    if (trail.truth[literal] === 0) trail.assign(literal, NO_CLAUSE);
    return true;
  }

  /** Gives the most active free variable its phase. Returns false if no variable is left to decide. */
  private decide(): boolean {
    const { trail } = this;
    let variable = this.order.pop();
    while (variable >= 0 && trail.truth[2 * variable] !== 0) variable = this.order.pop();
    if (variable < 0) return false;
    trail.decisions.push(trail.size);
    trail.assign(2 * variable + this.phases[this.restarts.stable ? "target" : "saved"][variable], NO_CLAUSE);
    return true;
  }

  /** Learns a clause from a conflict, jumps back, and assigns the literal that the clause then forces. */
  private learn(conflict: number): void {
    const { trail, analysis, restarts } = this;
    this.refuted = trail.decisions.length === 0;
    if (this.refuted) return;
    if (restarts.stable)
      this.phases.noteConsistent(trail.literals, trail.decisions[trail.decisions.length - 1]);
    const now = ++this.conflicts;
    this.backtrack(analysis.analyse(conflict, now));
    const { learnt, size, glue, literalsRead } = analysis;
    trail.ticks += (Math.max(0, literalsRead - ORDINARY_ANALYSIS) / LITERALS_PER_TICK) | 0;
    assert(
      size === 1 || trail.truth[learnt[1]] < 0,
      "the jump went too far for the learnt clause to be unit",
    );
    this.proof?.add(learnt.subarray(0, size));
    trail.assign(learnt[0], size === 1 ? NO_CLAUSE : this.store.add(learnt, 0, size, glue, now));
    this.order.decay(restarts.stable ? DECAY.stable : DECAY.focused);
    restarts.noteConflict(glue);
  }

  /** Unassigns every level above `level`, saving the phases and returning the variables to the heap. */
  private backtrack(level: number): void {
    const { trail } = this;
    const before = trail.size;
    trail.backtrack(level);
    this.phases.noteBacktrack(trail.size);
    for (let index = trail.size; index < before; index++) {
      const literal = trail.literals[index];
      this.phases.saved[literal >> 1] = literal & 1;
      this.order.insert(literal >> 1);
    }
  }

  private restart(): void {
    this.backtrack(this.assumptions.length);
    this.phases.noteRestart();
    if (this.phases.isDue(this.conflicts)) this.phases.rephase(this.conflicts);
  }

  /**
   * Deletes the worse half of the learnt clauses: first the clauses that have long been unused, and then by glue and
   * size.
   */
  private reduce(): void {
    const { store, trail } = this;
    const arena = store.arena.items;
    const interval = REDUCE_CONFLICTS * Math.sqrt(++this.reductions);
    this.nextReduction = this.conflicts + interval;
    this.backtrack(0);
    // The reasons of level 0 are never read again, but a proof needs their literals as units before they are deleted.
    for (let index = trail.size - 1; index >= 0; index--) {
      const literal = trail.literals[index];
      if (trail.reasons[literal >> 1] !== NO_CLAUSE) this.proof?.add([literal]);
      trail.reasons[literal >> 1] = NO_CLAUSE;
    }
    const stale = (clause: number): number => +(this.conflicts - arena[clause + USED] > interval / 2);
    const candidates = store.learnts.filter((clause) => arena[clause + GLUE] > CORE_GLUE);
    candidates.sort(
      (a, b) => stale(b) - stale(a) || arena[b + GLUE] - arena[a + GLUE] || arena[b + SIZE] - arena[a + SIZE],
    );
    const doomed = candidates.slice(0, candidates.length >> 1);
    for (const clause of doomed) this.proof?.remove(store.literalsOf(clause));
    store.remove(new Set(doomed));
    trail.ticks += store.arena.length >> 2;
  }

  /** Checks the watches, the trail and the heap, after a propagation that has returned `conflict`. */
  private checkInvariants(conflict: number): void {
    const { store, trail } = this;
    store.checkWatches();
    trail.checkReasons();
    this.order.checkHeap();
    if (conflict === NO_CLAUSE) trail.checkPropagated();
    else
      assert(
        store.literalsOf(conflict).every((literal) => trail.truth[literal] < 0),
        "a conflict is not false",
      );
  }
}
