// What the local searches for MAX-SAT share: an assignment, and what flipping each variable would gain.
import { assert, checks } from "../../base/assert.js";
import { IndexSet } from "../../base/index-set.js";
import type { Pace } from "../../base/pace.js";
import { FALSE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { satisfying } from "../../problem/cnf/factor-graph.js";
import type { Occurrences } from "../../problem/cnf/factor-graph.js";
import type { WeightedGraph } from "../../problem/cnf/weighted.js";

/**
 * The work of visiting one clause in a flip. It is `least` in a formula of up to `cached` clauses, and then grows as
 * the square root of their number, up to `most`.
 */
const VISIT = { least: 8, most: 24, cached: 1e5 };

/** Sums of weights are kept up to date by differences, and may drift by this share of the total. */
const DRIFT = 1e-6;

export class Gains {
  readonly values: Assignment;
  /** Shape [variables]: by how much a flip would lower the summed penalties of the violated clauses. */
  readonly gains: Float64Array;
  readonly violatedHard: IndexSet;
  readonly violatedSoft: IndexSet;
  /** A search may put a set here. Every variable whose gain rises above 0 is then added to that set. */
  gaining: IndexSet | undefined;
  /** The weight of the violated soft clauses, in floating point: under `values`, and under `best`. */
  cost = 0;
  bestCost = Infinity;
  /** The cheapest values so far that satisfy the hard clauses, if `bestCost` is finite. */
  readonly best: Assignment;
  /** The clauses visited and the flips made since the caller last reset these counts. */
  visits = 0;
  flips = 0;
  readonly workPerVisit: number;
  /** Shape [clauses][2]: the number of true literals, and the XOR of their variables. With one true literal, the XOR is its variable. */
  private readonly states: Int32Array;
  /** The variables in which `values` may differ from `best`. */
  private readonly changed: IndexSet;

  /**
   * `penalties` has the shape [clauses]: a finite cost of violating each clause, which the search uses in place of the
   * clause's weight.
   */
  constructor(
    readonly problem: WeightedGraph,
    private readonly occurrences: Occurrences,
    readonly penalties: Float64Array,
  ) {
    const { variables, clauses } = problem.graph;
    this.values = new Uint8Array(variables);
    this.best = new Uint8Array(variables);
    this.gains = new Float64Array(variables);
    this.states = new Int32Array(2 * clauses);
    this.violatedHard = new IndexSet(problem.hardClauses > 0 ? clauses : 0);
    this.violatedSoft = new IndexSet(clauses);
    this.changed = new IndexSet(variables);
    this.workPerVisit = Math.min(VISIT.most, VISIT.least * Math.sqrt(Math.max(1, clauses / VISIT.cached)));
  }

  /** Begins again from complete values, and forgets the best values. Call this after writing to `penalties`. */
  async restart(start: Assignment, pace: Pace): Promise<void> {
    const { values, states, gains } = this;
    const { clauses, offsets, literals } = this.problem.graph;
    values.set(start);
    this.best.set(start);
    gains.fill(0);
    for (const set of [this.violatedHard, this.violatedSoft, this.changed, this.gaining]) set?.clear();
    [this.cost, this.bestCost] = [0, Infinity];
    await pace.forEach(clauses, (clause) => {
      let count = 0;
      let named = 0;
      for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
        const holds = (values[literals[edge] >> 1] >> (literals[edge] & 1)) & 1;
        count += holds;
        named ^= (literals[edge] >> 1) & -holds;
      }
      states[2 * clause] = count;
      states[2 * clause + 1] = named;
      if (count === 0) this.violate(clause);
      if (count === 1) gains[named] -= this.penalties[clause];
    });
    this.visits += literals.length;
    this.noteBest();
    if (checks.thorough) this.checkGains();
  }

  flip(variable: number): void {
    const { states, gains, penalties } = this;
    const { offsets, clauses } = this.occurrences;
    const gain = gains[variable];
    const madeTrue = 2 * variable + (this.values[variable] & 1);
    this.values[variable] ^= TRUE ^ FALSE;
    for (let at = offsets[madeTrue], end = offsets[madeTrue + 1]; at < end; at++) {
      const clause = clauses[at];
      const before = states[2 * clause]++;
      if (before === 0) this.satisfy(clause);
      else if (before === 1) this.raise(states[2 * clause + 1], penalties[clause]);
      states[2 * clause + 1] ^= variable;
    }
    for (let at = offsets[madeTrue ^ 1], end = offsets[(madeTrue ^ 1) + 1]; at < end; at++) {
      const clause = clauses[at];
      const after = --states[2 * clause];
      const named = (states[2 * clause + 1] ^= variable);
      if (after === 0) this.violate(clause);
      else if (after === 1) gains[named] -= penalties[clause];
    }
    gains[variable] = 0;
    this.raise(variable, -gain);
    this.visits += offsets[2 * variable + 2] - offsets[2 * variable];
    this.flips++;
    this.changed.add(variable);
    if (this.cost < this.bestCost) this.noteBest();
    if (checks.thorough) this.checkGains();
  }

  /** Adds to the penalty of a violated clause. */
  penalise(clause: number, amount: number): void {
    assert(this.states[2 * clause] === 0, "only a violated clause can be penalised");
    this.penalties[clause] += amount;
    this.raiseAll(clause, amount);
  }

  /** Adds to a variable's gain. */
  private raise(variable: number, amount: number): void {
    const gain = (this.gains[variable] += amount);
    if (this.gaining !== undefined && gain > 0) this.gaining.add(variable);
  }

  /** Adds to the gain of every variable of a clause. */
  private raiseAll(clause: number, amount: number): void {
    const { offsets, literals } = this.problem.graph;
    for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++)
      this.raise(literals[edge] >> 1, amount);
    this.visits += offsets[clause + 1] - offsets[clause];
  }

  private violate(clause: number): void {
    const weight = this.problem.weights[clause];
    (weight === Infinity ? this.violatedHard : this.violatedSoft).add(clause);
    if (weight < Infinity) this.cost += weight;
    this.raiseAll(clause, this.penalties[clause]);
  }

  private satisfy(clause: number): void {
    const weight = this.problem.weights[clause];
    (weight === Infinity ? this.violatedHard : this.violatedSoft).remove(clause);
    if (weight < Infinity) this.cost -= weight;
    this.raiseAll(clause, -this.penalties[clause]);
  }

  /** Makes the present values the best, unless they violate a hard clause. */
  private noteBest(): void {
    if (this.violatedHard.size > 0) return;
    const { items, size } = this.changed;
    for (let index = 0; index < size; index++) this.best[items[index]] = this.values[items[index]];
    this.changed.clear();
    this.bestCost = this.cost;
  }

  /** Asserts that the states, the sets of violated clauses, the cost and the gains are what the values give. */
  private checkGains(): void {
    const { values, states, penalties } = this;
    const { graph, weights } = this.problem;
    const membersOf = ({ items, size }: IndexSet): Int32Array => items.subarray(0, size);
    const [hard, soft] = [membersOf(this.violatedHard), membersOf(this.violatedSoft)];
    const gains = new Float64Array(graph.variables);
    let [violated, cost, allWeights, allPenalties] = [0, 0, 0, 0];
    for (let clause = 0; clause < graph.clauses; clause++) {
      const [first, end] = [graph.offsets[clause], graph.offsets[clause + 1]];
      const isHard = weights[clause] === Infinity;
      let [count, named] = [0, 0];
      for (let edge = first; edge < end; edge++) {
        if (values[graph.literals[edge] >> 1] !== satisfying(graph.literals[edge])) continue;
        count++;
        named ^= graph.literals[edge] >> 1;
      }
      assert(states[2 * clause] === count && states[2 * clause + 1] === named, "a clause's state is wrong");
      allWeights += isHard ? 0 : weights[clause];
      allPenalties += penalties[clause];
      if (count === 1) gains[named] -= penalties[clause];
      if (count > 0) continue;
      assert((isHard ? hard : soft).includes(clause), "a violated clause is not listed");
      violated++;
      cost += isHard ? 0 : weights[clause];
      for (let edge = first; edge < end; edge++) gains[graph.literals[edge] >> 1] += penalties[clause];
    }
    assert(violated === hard.length + soft.length, "a satisfied clause is listed as violated");
    assert(Math.abs(cost - this.cost) <= DRIFT * allWeights, "the cost is wrong");
    const gaining = this.gaining && membersOf(this.gaining);
    this.gains.forEach((gain, variable) => {
      assert(Math.abs(gain - gains[variable]) <= DRIFT * allPenalties, "a variable's gain is wrong");
      assert(gain <= 0 || !gaining || gaining.includes(variable), "a gaining variable is not listed");
    });
  }
}
