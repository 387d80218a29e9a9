// Exact MAX-SAT for small formulas, in whole numbers of any size. A branch is cut once its violated clauses and a lower
// bound on the rest cost as much as the best assignment. The bound adds up disjoint sets of clauses that unit
// propagation shows to be contradictory, as in Li, Manyà and Planes, "Exploiting Unit Propagation to Compute Lower
// Bounds in Branch and Bound Max-SAT Solvers". A hard clause weighs more than all the soft ones.
import { FREE, TRUE } from "../problem/cnf/assignment.js";
import type { Assignment } from "../problem/cnf/assignment.js";
import type { Occurrences } from "../problem/cnf/factor-graph.js";
import { NO_CLAUSE, UnitPropagation } from "../problem/cnf/unit-propagation.js";
import { HARD } from "../problem/cnf/weighted.js";
import type { WeightedGraph } from "../problem/cnf/weighted.js";

/** A lower bound is not improved further once it has taken this many visits to clauses. */
const MOST_BOUND_VISITS = 2e6;
/** In the choice of a variable, each free literal beyond two divides a clause's score by this. */
const DISCOUNT_PER_LITERAL = 4;
/** In the choice of a variable, no clause counts for more than this many clauses of the mean weight. */
const MOST_RELATIVE_WEIGHT = 4;

/** The best assignment known, which the search must beat. */
export interface Bounds {
  readonly cost: bigint;
  /** Receives a complete assignment that costs less than `cost`. */
  offer(values: Assignment): void;
}

export class BranchAndBound {
  /** A measure of work: the visits to clauses since the caller last reset it. */
  visits = 0;
  /** Shape [clauses]: each clause's weight. */
  private readonly weights: bigint[];
  /** The branching decisions, followed on the trail by what a lower bound is trying out. */
  private readonly units: UnitPropagation;
  /** Shape [clauses]: the number of literals that the branching decisions make true. */
  private readonly trueCounts: Int32Array;
  /**
   * Shape [clauses]: the weight that the present lower bound has not used, and a 1 for each clause whose weight is used
   * up.
   */
  private readonly unusedWeights: bigint[];
  private readonly exhausted: Uint8Array;
  /** Shape [clauses]: 1 for the clauses of the contradictory set that is being collected. */
  private readonly collected: Uint8Array;
  /** Shape [2·variables]: scratch space for `branchLiteral`. */
  private readonly scores: Float64Array;

  constructor(
    private readonly problem: WeightedGraph,
    occurrences: Occurrences,
    private readonly best: Bounds,
  ) {
    const { variables, clauses } = problem.graph;
    this.weights = Array.from(problem.exact, (weight) => (weight === HARD ? problem.top : weight));
    this.unusedWeights = this.weights.slice();
    this.exhausted = new Uint8Array(clauses);
    this.collected = new Uint8Array(clauses);
    this.units = new UnitPropagation(problem.graph, occurrences, this.exhausted);
    this.trueCounts = new Int32Array(clauses);
    this.scores = new Float64Array(2 * variables);
  }

  /**
   * Searches below the present decisions, whose violated clauses weigh `cost`, and pauses at each node. When the search
   * from the root ends, no assignment is cheaper than the best.
   */
  *search(cost = this.problem.fixedCost): Generator<void, void> {
    yield;
    if (cost >= this.best.cost) return;
    const unitClauses = this.unitClauses();
    const gap = this.best.cost - cost;
    const forced = unitClauses.find((clause) => this.weights[clause] >= gap);
    if (forced === undefined && this.lowerBound(unitClauses, gap) >= gap) return;
    const literal = forced === undefined ? this.branchLiteral() : this.freeLiteralOf(forced);
    if (literal === undefined) return this.best.offer(this.units.assignment.map((value) => value || TRUE));
    for (const choice of forced === undefined ? [literal, literal ^ 1] : [literal]) {
      yield* this.search(cost + this.decide(choice));
      this.retract(choice);
    }
  }

  /** Makes a literal true, and returns the weight of the clauses that this violates. */
  private decide(literal: number): bigint {
    const { offsets, clauses } = this.units.occurrences;
    this.units.assignOnly(literal);
    this.countVisitsTo(literal);
    for (let at = offsets[literal]; at < offsets[literal + 1]; at++) this.trueCounts[clauses[at]]++;
    let violated = 0n;
    for (let at = offsets[literal ^ 1]; at < offsets[(literal ^ 1) + 1]; at++)
      if (this.units.openCounts[clauses[at]] === 0) violated += this.weights[clauses[at]];
    return violated;
  }

  /** Takes back the last decision, which was `literal`. */
  private retract(literal: number): void {
    const { offsets, clauses } = this.units.occurrences;
    this.units.undo(this.units.trail.length - 1);
    for (let at = offsets[literal]; at < offsets[literal + 1]; at++) this.trueCounts[clauses[at]]--;
  }

  /** Books the work of assigning a literal's variable and freeing it again. */
  private countVisitsTo(literal: number): void {
    const { offsets } = this.units.occurrences;
    this.visits += 2 * (offsets[(literal | 1) + 1] - offsets[literal & ~1]);
  }

  /** The clauses that have one free literal and no true one. */
  private unitClauses(): number[] {
    const { trueCounts } = this;
    const { openCounts } = this.units;
    const found = [];
    for (let clause = 0; clause < trueCounts.length; clause++)
      if (openCounts[clause] === 1 && trueCounts[clause] === 0) found.push(clause);
    this.visits += trueCounts.length;
    return found;
  }

  private freeLiteralOf(clause: number): number {
    const { offsets, literals } = this.problem.graph;
    let edge = offsets[clause];
    while (this.units.assignment[literals[edge] >> 1] !== FREE) edge++;
    return literals[edge];
  }

  /** A cost that the clauses not yet violated must add under any completion. It is not improved beyond `enough`. */
  private lowerBound(unitClauses: readonly number[], enough: bigint): bigint {
    const { unusedWeights, exhausted } = this;
    const used: number[] = [];
    let bound = 0n;
    for (const last = this.visits + MOST_BOUND_VISITS; bound < enough && this.visits < last;) {
      const set = this.contradictorySet(unitClauses);
      if (set.length === 0) break;
      const least = set.reduce(
        (least, clause) => (unusedWeights[clause] < least ? unusedWeights[clause] : least),
        unusedWeights[set[0]],
      );
      for (const clause of set) {
        exhausted[clause] = Number((unusedWeights[clause] -= least) === 0n);
        used.push(clause);
      }
      bound += least;
    }
    for (const clause of used) [unusedWeights[clause], exhausted[clause]] = [this.weights[clause], 0];
    return bound;
  }

  /**
   * Clauses with unused weight that cannot all hold, or no clauses if propagation finds no conflict. Each unit clause is
   * propagated to its end before the next, which keeps the set small.
   */
  private contradictorySet(unitClauses: readonly number[]): number[] {
    const { units } = this;
    const decisions = units.trail.length;
    let consistent = true;
    for (let index = 0; index < unitClauses.length && consistent; index++)
      consistent = units.enforce(unitClauses[index]);
    const set = consistent ? [] : this.withReasons(units.violated);
    this.visits += unitClauses.length;
    for (let index = decisions; index < units.trail.length; index++) this.countVisitsTo(units.trail[index]);
    units.undo(decisions);
    return set;
  }

  /** A violated clause, the clauses that forced its variables, the clauses that forced their variables, and so on. */
  private withReasons(violated: number): number[] {
    const { offsets, literals } = this.problem.graph;
    const { collected } = this;
    const set = [violated];
    for (const clause of set) {
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
        const reason = this.units.reasons[literals[edge] >> 1];
        if (reason === NO_CLAUSE || collected[reason] === 1) continue;
        collected[reason] = 1;
        set.push(reason);
      }
    }
    for (const clause of set) collected[clause] = 0;
    return set;
  }

  /**
   * Scores each literal by the undecided clauses that hold it, picks the free variable that scores most with both signs,
   * and returns its better literal. Returns undefined if every clause is satisfied or violated.
   */
  private branchLiteral(): number | undefined {
    const { graph, weights, meanWeight } = this.problem;
    const { offsets, literals } = graph;
    const { openCounts, assignment } = this.units;
    const scores = this.scores.fill(0);
    for (let clause = 0; clause < graph.clauses; clause++) {
      if (this.trueCounts[clause] > 0 || openCounts[clause] === 0) continue;
      // Binary clauses score most. A unit clause is discounted too, since the lower bound has already used it.
      const distance = Math.min(8, Math.abs(openCounts[clause] - 2));
      const score =
        Math.min(MOST_RELATIVE_WEIGHT, weights[clause] / meanWeight) / DISCOUNT_PER_LITERAL ** distance;
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) scores[literals[edge]] += score;
    }
    this.visits += literals.length;
    let best: number | undefined;
    for (let literal = 0, most = 0; literal < scores.length; literal += 2) {
      const score = scores[literal] * scores[literal + 1] + scores[literal] + scores[literal + 1];
      if (score > most && assignment[literal >> 1] === FREE)
        [best, most] = [literal + Number(scores[literal + 1] > scores[literal]), score];
    }
    return best;
  }
}
