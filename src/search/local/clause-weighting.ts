// Local search with clause weighting, in the manner of Chu, Cai and Luo, "NuWLS: Improving Local Search for (Weighted)
// Partial MaxSAT by New Weighting Techniques". It takes gaining flips while there are any. At a local minimum it raises
// the penalties of the violated clauses, and satisfies one of them.
import type { Random } from "../../base/random.js";
import { IndexSet } from "./gains.js";
import type { Gains } from "./gains.js";

/** What a violated clause's penalty rises by: a hard one, and a soft one of the mean weight. Whole numbers do not drift. */
const RISE = { hard: 3000, soft: 1000 };
/** A soft clause rises so many times at most, so that the penalties stay near the proportions of the weights. */
const MOST_RISES = 100;
/** A gaining flip is the best of so many drawn. */
const SAMPLES = 50;
/** The share of the flips at a local minimum that take any variable of their clause. */
const NOISE = 0.05;
const FLIPS_PER_PAUSE = 16;

export class ClauseWeighting {
  private readonly gaining: IndexSet;
  /** Shape [variables]: the number of each one's last flip. */
  private readonly flippedAt: Float64Array;
  private now = 0;

  /** It sets the penalties, so the state must be restarted after this. */
  constructor(
    private readonly state: Gains,
    private readonly random: Random,
  ) {
    const { graph, weights } = state.problem;
    this.gaining = state.gaining = new IndexSet(graph.variables);
    this.flippedAt = new Float64Array(graph.variables);
    for (let clause = 0; clause < weights.length; clause++) state.penalties[clause] = this.riseOf(clause);
  }

  /** Pauses after every few flips, and ends only if no clause is violated. */
  *search(): Generator<void, void> {
    const { state } = this;
    while (state.violatedHard.size + state.violatedSoft.size > 0) {
      const variable = this.gainingVariable() ?? this.escape();
      state.flip(variable);
      this.flippedAt[variable] = ++this.now;
      if (this.now % FLIPS_PER_PAUSE === 0) yield;
    }
  }

  private riseOf(clause: number): number {
    const { weights, meanWeight } = this.state.problem;
    return weights[clause] === Infinity ? RISE.hard : Math.ceil((RISE.soft * weights[clause]) / meanWeight);
  }

  /** The one with the larger gain, or else the one that has waited longer. */
  private better(one: number | undefined, other: number): number {
    if (one === undefined) return other;
    const lead = this.state.gains[other] - this.state.gains[one];
    return lead > 0 || (lead === 0 && this.flippedAt[other] < this.flippedAt[one]) ? other : one;
  }

  private gainingVariable(): number | undefined {
    const { gaining, state } = this;
    let best: number | undefined;
    for (let seen = 0; seen < Math.min(SAMPLES, gaining.size); state.visits++) {
      const variable = gaining.size > SAMPLES ? gaining.draw(this.random) : gaining.items[seen];
      if (state.gains[variable] > 0) {
        best = this.better(best, variable);
        seen++;
      } else gaining.remove(variable);
    }
    return best;
  }

  private escape(): number {
    const { state, random } = this;
    const { violatedHard, violatedSoft, penalties } = state;
    const violated = violatedHard.size > 0 ? violatedHard : violatedSoft;
    for (let index = 0; index < violated.size; index++) {
      const clause = violated.items[index];
      const rise = this.riseOf(clause);
      if (violated === violatedHard || penalties[clause] < MOST_RISES * rise) state.penalise(clause, rise);
    }
    state.visits += violated.size;

    const { offsets, literals } = state.problem.graph;
    const clause = violated.draw(random);
    const [first, end] = [offsets[clause], offsets[clause + 1]];
    if (random.next() < NOISE) return literals[first + random.below(end - first)] >> 1;
    let best = literals[first] >> 1;
    for (let edge = first + 1; edge < end; edge++) best = this.better(best, literals[edge] >> 1);
    return best;
  }
}
