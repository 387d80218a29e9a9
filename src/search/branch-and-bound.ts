// Exact MAX-SAT for small formulas, in whole numbers of any size. A branch is cut once its violated clauses and a lower
// bound on the rest cost as much as the best assignment. The bound adds up disjoint sets of clauses that unit
// propagation shows to be contradictory, as in Li, Manyà and Planes, "Exploiting Unit Propagation to Compute Lower
// Bounds in Branch and Bound Max-SAT Solvers". A hard clause weighs more than all the soft ones.
import { FREE, TRUE } from "../problem/cnf/assignment.js";
import type { Assignment } from "../problem/cnf/assignment.js";
import { satisfying } from "../problem/cnf/factor-graph.js";
import type { Occurrences } from "../problem/cnf/factor-graph.js";
import { HARD } from "../problem/cnf/weighted.js";
import type { WeightedGraph } from "../problem/cnf/weighted.js";

/** The visits to clauses after which a lower bound is taken as it stands. */
const MOST_BOUND_VISITS = 2e6;
/** In the choice of a variable, each further free literal divides a clause's say by this. */
const SAY_PER_LITERAL = 4;
const NONE = -1;

export interface Bounds {
  /** The cost to beat. */
  readonly cost: bigint;
  offer(values: Assignment): void;
}

export class BranchAndBound {
  /** The clauses visited, until the caller takes them. */
  visits = 0;
  private readonly weights: bigint[];
  private readonly values: Assignment;
  private readonly trail: number[] = [];
  /** Shape [clauses]: its true literals, and those that are not false. */
  private readonly trueCounts: Int32Array;
  private readonly openCounts: Int32Array;
  /** While a bound is computed: what is left of each weight, whether that is nothing, and what forced each variable. */
  private readonly left: bigint[];
  private readonly spent: Uint8Array;
  private readonly reasons: Int32Array;
  private readonly says: Float64Array;

  constructor(
    private readonly problem: WeightedGraph,
    private readonly occurrences: Occurrences,
    private readonly best: Bounds,
  ) {
    const { variables, clauses, offsets } = problem.graph;
    this.weights = Array.from(problem.exact, (weight) => (weight === HARD ? problem.top : weight));
    this.left = this.weights.slice();
    this.values = new Uint8Array(variables);
    this.trueCounts = new Int32Array(clauses);
    this.openCounts = offsets.subarray(1).map((end, clause) => end - offsets[clause]);
    this.spent = new Uint8Array(clauses);
    this.reasons = new Int32Array(variables).fill(NONE);
    this.says = new Float64Array(2 * variables);
  }

  /** Pauses at each node. When it ends, no assignment is cheaper than the best. */
  *search(cost = this.problem.fixedCost): Generator<void, void> {
    yield;
    if (cost >= this.best.cost) return;
    const units = this.unitClauses();
    const room = this.best.cost - cost;
    const forced = units.find((clause) => this.weights[clause] >= room);
    if (forced === undefined && this.lowerBound(units, room) >= room) return;
    const literal = forced === undefined ? this.branchLiteral() : this.freeLiteralOf(forced);
    if (literal === NONE) return this.best.offer(this.values.map((value) => value || TRUE));
    const depth = this.trail.length;
    for (const choice of forced === undefined ? [literal, literal ^ 1] : [literal]) {
      const shortened: number[] = [];
      this.assign(choice, shortened);
      const violated = shortened.filter((clause) => this.openCounts[clause] === 0);
      yield* this.search(violated.reduce((sum, clause) => sum + this.weights[clause], cost));
      this.backtrack(depth);
    }
  }

  /** Makes a literal true, and adds the clauses that it makes unit or violates to `shortened`. */
  private assign(literal: number, shortened: number[]): void {
    const { offsets, clauses } = this.occurrences;
    const { trueCounts, openCounts } = this;
    this.values[literal >> 1] = satisfying(literal);
    this.trail.push(literal);
    for (let at = offsets[literal]; at < offsets[literal + 1]; at++) trueCounts[clauses[at]]++;
    for (let at = offsets[literal ^ 1]; at < offsets[(literal ^ 1) + 1]; at++)
      if (--openCounts[clauses[at]] <= 1 && trueCounts[clauses[at]] === 0) shortened.push(clauses[at]);
    this.visits += 2 * (offsets[(literal | 1) + 1] - offsets[literal & ~1]);
  }

  private backtrack(depth: number): void {
    const { offsets, clauses } = this.occurrences;
    const { trail, trueCounts, openCounts } = this;
    for (; trail.length > depth; trail.pop()) {
      const literal = trail[trail.length - 1];
      this.values[literal >> 1] = FREE;
      this.reasons[literal >> 1] = NONE;
      for (let at = offsets[literal]; at < offsets[literal + 1]; at++) trueCounts[clauses[at]]--;
      for (let at = offsets[literal ^ 1]; at < offsets[(literal ^ 1) + 1]; at++) openCounts[clauses[at]]++;
    }
  }

  private unitClauses(): number[] {
    const { trueCounts, openCounts } = this;
    const units = [];
    for (let clause = 0; clause < trueCounts.length; clause++)
      if (openCounts[clause] === 1 && trueCounts[clause] === 0) units.push(clause);
    this.visits += trueCounts.length;
    return units;
  }

  private freeLiteralOf(clause: number): number {
    const { offsets, literals } = this.problem.graph;
    let edge = offsets[clause];
    while (this.values[literals[edge] >> 1] !== FREE) edge++;
    return literals[edge];
  }

  /** What the clauses that are not yet violated must cost at least. It stops at `enough`. */
  private lowerBound(units: readonly number[], enough: bigint): bigint {
    const { left, spent } = this;
    const used: number[] = [];
    let bound = 0n;
    for (const last = this.visits + MOST_BOUND_VISITS; bound < enough && this.visits < last;) {
      const set = this.contradiction(units);
      if (set.length === 0) break;
      const least = set.reduce(
        (least, clause) => (left[clause] < least ? left[clause] : least),
        left[set[0]],
      );
      for (const clause of set) {
        spent[clause] = Number((left[clause] -= least) === 0n);
        used.push(clause);
      }
      bound += least;
    }
    for (const clause of used) [left[clause], spent[clause]] = [this.weights[clause], 0];
    return bound;
  }

  /** Clauses with weight left that cannot all hold, or none. Each unit is followed to its end, which keeps the set small. */
  private contradiction(units: readonly number[]): number[] {
    const depth = this.trail.length;
    let conflict = NONE;
    for (let index = 0; index < units.length && conflict === NONE; index++)
      conflict = this.propagate(units[index]);
    this.visits += units.length;
    const { offsets, literals } = this.problem.graph;
    const set = conflict === NONE ? [] : [conflict];
    for (const clause of set) {
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
        const reason = this.reasons[literals[edge] >> 1];
        if (reason !== NONE) set.push(reason);
        this.reasons[literals[edge] >> 1] = NONE;
      }
    }
    this.backtrack(depth);
    return set;
  }

  /** Returns the first clause that is violated by what a unit clause forces. */
  private propagate(unit: number): number {
    const queue = [unit];
    for (const clause of queue) {
      if (this.spent[clause] === 1 || this.trueCounts[clause] > 0) continue;
      if (this.openCounts[clause] === 0) return clause;
      const literal = this.freeLiteralOf(clause);
      this.reasons[literal >> 1] = clause;
      this.assign(literal, queue);
    }
    return NONE;
  }

  /** The more wanted literal of the variable that is most wanted both ways, if any clause is still undecided. */
  private branchLiteral(): number {
    const { graph, weights, meanWeight } = this.problem;
    const { offsets, literals } = graph;
    const says = this.says.fill(0);
    for (let clause = 0; clause < graph.clauses; clause++) {
      if (this.trueCounts[clause] > 0 || this.openCounts[clause] === 0) continue;
      // A unit clause has had its say in the bound.
      const distance = Math.min(8, Math.abs(this.openCounts[clause] - 2));
      const say = Math.min(SAY_PER_LITERAL, weights[clause] / meanWeight) / SAY_PER_LITERAL ** distance;
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) says[literals[edge]] += say;
    }
    this.visits += literals.length;
    let [best, most] = [NONE, 0];
    for (let literal = 0; literal < says.length; literal += 2) {
      const score = says[literal] * says[literal + 1] + says[literal] + says[literal + 1];
      if (score > most && this.values[literal >> 1] === FREE)
        [best, most] = [literal + Number(says[literal + 1] > says[literal]), score];
    }
    return best;
  }
}
