// probSAT (Balint and Schöning, "Choosing Probability Distributions for Stochastic Local Search and the Role
// of Make versus Break"): pick a violated clause, and flip one of its variables with a probability that falls
// with the number of clauses that the flip would break.
import type { Pace } from "../../base/pace.js";
import { Random } from "../../base/random.js";
import { FALSE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { listOccurrences, satisfying } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph, Occurrences } from "../../problem/cnf/factor-graph.js";

/** Flips that would break this many clauses or more are all equally unlikely. */
const MOST_BREAKS = 63;

/** The paper's functions of the break count: a power law for 3-SAT, and exponentials for longer clauses. */
function flipWeights(meanLength: number): Float64Array {
  const k = Math.round(meanLength);
  const base = [2.85, 3.7, 5.1, 5.4][Math.min(k, 7) - 4];
  return Float64Array.from({ length: MOST_BREAKS + 1 }, (_, breaks) =>
    k <= 3 ? (0.9 + breaks) ** -2.06 : base ** -breaks,
  );
}

/** A walk over complete assignments of a formula that has no empty clause. */
export class Walk {
  flips = 0;
  /** The number of violated clauses now, and the fewest so far. */
  violated = 0;
  fewest = Infinity;
  /** Shape [clauses][2]: the number of true literals, and the XOR of their variables, which names a lone one. */
  private readonly truth: Int32Array;
  /** Shape [variables]: the clauses in which the variable has the only true literal. */
  private readonly breaks: Int32Array;
  /** The violated clauses come first in `list`, and `places` finds each of them there. */
  private readonly list: Int32Array;
  private readonly places: Int32Array;
  private readonly weights: Float64Array;
  private readonly random: Random;

  private constructor(
    private readonly graph: FactorGraph,
    private readonly occurrences: Occurrences,
    readonly assignment: Assignment,
    seed: number,
    private readonly preferences?: Float32Array,
  ) {
    this.truth = new Int32Array(2 * graph.clauses);
    this.breaks = new Int32Array(graph.variables);
    this.list = new Int32Array(graph.clauses);
    this.places = new Int32Array(graph.clauses);
    this.weights = flipWeights(graph.literals.length / Math.max(1, graph.clauses));
    this.random = new Random(seed);
  }

  /**
   * The walk changes `start` in place. `preferences`, of shape [2·variables], multiplies the weight of each
   * flip by the entry of the literal that it makes true.
   */
  static async create(
    graph: FactorGraph,
    start: Assignment,
    seed: number,
    pace: Pace,
    preferences?: Float32Array,
  ): Promise<Walk> {
    const walk = new Walk(graph, await listOccurrences(graph, pace), start, seed, preferences);
    await walk.recount(pace);
    return walk;
  }

  /** Call after changing `assignment` from outside. */
  async recount(pace: Pace): Promise<void> {
    this.breaks.fill(0);
    this.violated = 0;
    await pace.inRanges(this.graph.clauses, (start, end) => {
      const {
        graph: { offsets, literals },
        assignment,
        truth,
        breaks,
      } = this;
      for (let clause = start; clause < end; clause++) {
        let count = 0;
        let lone = 0;
        for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
          const variable = literals[edge] >> 1;
          const isTrue = (assignment[variable] >> (literals[edge] & 1)) & 1;
          count += isTrue;
          lone ^= variable & -isTrue;
        }
        truth[2 * clause] = count;
        truth[2 * clause + 1] = lone;
        if (count === 1) breaks[lone]++;
        else if (count === 0) this.list[(this.places[clause] = this.violated++)] = clause;
      }
    });
    this.fewest = Math.min(this.fewest, this.violated);
  }

  /** Flips until no clause is violated, or `work` clauses have been visited. */
  advance(work: number): void {
    const {
      graph: { offsets, literals },
      occurrences: { offsets: first },
      breaks,
      weights,
      preferences,
      random,
    } = this;
    for (let left = work; left > 0 && this.violated > 0;) {
      const clause = this.list[random.below(this.violated)];
      const start = offsets[clause];
      const last = offsets[clause + 1] - 1;
      let total = 0;
      for (let edge = start; edge <= last; edge++) {
        const weight = weights[Math.min(breaks[literals[edge] >> 1], MOST_BREAKS)];
        total += preferences ? weight * preferences[literals[edge]] : weight;
      }
      let edge = start;
      for (let draw = random.next() * total; edge < last; edge++) {
        const weight = weights[Math.min(breaks[literals[edge] >> 1], MOST_BREAKS)];
        draw -= preferences ? weight * preferences[literals[edge]] : weight;
        if (draw < 0) break;
      }
      const literal = literals[edge];
      this.makeTrue(literal);
      left -= last - start + first[(literal | 1) + 1] - first[literal & ~1];
      if (this.violated < this.fewest) this.fewest = this.violated;
    }
  }

  private makeTrue(literal: number): void {
    const {
      occurrences: { offsets, clauses },
      truth,
      breaks,
      list,
      places,
    } = this;
    const variable = literal >> 1;
    let violated = this.violated;
    let held = 0;
    this.assignment[variable] = satisfying(literal);
    for (let at = offsets[literal], end = offsets[literal + 1]; at < end; at++) {
      const clause = clauses[at];
      const before = truth[2 * clause]++;
      const lone = truth[2 * clause + 1];
      truth[2 * clause + 1] = lone ^ variable;
      if (before === 0) {
        const moved = list[--violated];
        list[(places[moved] = places[clause])] = moved;
        held++;
      } else {
        const wasLone = (before - 2) >> 31;
        breaks[lone & wasLone] += wasLone;
      }
    }
    for (let at = offsets[literal ^ 1], end = offsets[(literal ^ 1) + 1]; at < end; at++) {
      const clause = clauses[at];
      const after = --truth[2 * clause];
      const lone = (truth[2 * clause + 1] ^= variable);
      if (after === 0) list[(places[clause] = violated++)] = clause;
      else {
        const isLone = (after - 2) >> 31;
        breaks[lone & isLone] -= isLone;
      }
    }
    breaks[variable] = held;
    this.violated = violated;
    this.flips++;
  }
}

/** Gives each free variable the sign of its bias, or a random value where the bias is 0 or absent. */
export function completeAssignment(
  partial: Assignment,
  biases: ArrayLike<number> | undefined,
  seed: number,
): Assignment {
  const random = new Random(seed);
  return partial.map((value, variable) => {
    if (value === TRUE || value === FALSE) return value;
    return (biases?.[variable] || random.next() - 0.5) < 0 ? FALSE : TRUE;
  });
}
