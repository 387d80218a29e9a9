// Backtracking with look-ahead, for clauses of at most three literals. A small random formula has little to learn from,
// so what counts is the choice of variable. Before each decision, both values of a few variables are tried with unit
// propagation. A value that fails is ruled out. The search then branches on the variable whose two values each leave
// the tightest clauses of two literals.
import { inRanges } from "../base/pace.js";
import type { Pausing } from "../base/pace.js";
import { FALSE, TRUE } from "../problem/cnf/assignment.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import { PRIORITY } from "./method.js";
import type { Steps } from "./method.js";
import type { Meters } from "./run.js";

// Fitted on 3-SAT at the threshold, with 100 to 250 variables.
/**
 * A literal's weight is the number of open clauses of two literals that hold it, plus this much for every clause that
 * holds it.
 */
const WEIGHT_PER_CLAUSE = 0.3;
/**
 * The share of the variables that are tried, and their greatest number, which keeps a decision's work linear in the
 * formula.
 */
const TRIED = { share: 0.1, most: 100 };
/** Weighing this many clauses takes about as long as one visit in propagation. */
const WEIGHED_PER_VISIT = 4;
/** The work of looking at one clause, and the work between two looks at the clock. */
const WORK = { perVisit: 2, slice: 5e4 };
/** The priority is high for this much work, which settles most formulas of up to 150 variables. */
const OPENING_WORK = 2e6;
/** After OPENING_WORK, the priority is this factor times the share of assignments refuted, over the share left. */
const TRUST = 16;
const NONE = -1;
const CONFLICT = -2;
const UNFINISHED = -3;

class Backtracking {
  /** The number of clauses looked at so far. */
  visits = 0;
  conflicts = 0;
  /** The share of all assignments that has been refuted. */
  refuted = 0;
  /** Shape [2·variables + 2]: 1 for a true literal, −1 for a false one. The last variable is false, and pads clauses. */
  private readonly truth: Int8Array;
  /** For each literal, the other two literals of each of its clauses: `pairs[starts[ℓ]]` up to `pairs[starts[ℓ + 1]]`. */
  private readonly starts: Int32Array;
  private readonly pairs: Int32Array;
  /** Shape [2·variables]: each literal's weight. */
  private readonly weights: Float64Array;
  /** The variables to try, as positive literals, by falling score. */
  private readonly candidates: Int32Array;
  private readonly scores: Float64Array;
  /**
   * How hard both literals are pulled to false, summed over the clauses that the last `assign` shortened to two
   * literals.
   */
  private tightness = 0;
  private readonly trail: Int32Array;
  private size = 0;
  /** For each decision: its place on the trail, and whether it is the variable's second value. */
  private readonly decisions: { place: number; second: boolean }[] = [];
  private consistent = true;
  /** The look-ahead for the next decision: the candidates that it has tried, their number, and the best so far. */
  private readonly lookAhead = { tried: 0, count: 0, best: NONE, most: -1 };

  constructor(private readonly graph: FactorGraph) {
    const { variables, literals } = graph;
    const padding = 2 * variables;
    this.truth = new Int8Array(padding + 2);
    [this.truth[padding], this.truth[padding + 1]] = [-1, 1];
    this.weights = new Float64Array(padding + 2);
    this.candidates = new Int32Array(Math.min(TRIED.most, Math.ceil(TRIED.share * variables)));
    this.scores = new Float64Array(this.candidates.length);
    this.trail = new Int32Array(variables);
    this.starts = new Int32Array(padding + 2);
    this.pairs = new Int32Array(2 * literals.length);
  }

  /** Lists each literal's clauses, and propagates the unit clauses. Call before the first step. */
  *setUp(): Pausing {
    const { starts, pairs } = this;
    const { variables, clauses, offsets, literals } = this.graph;
    const padding = 2 * variables;
    yield* inRanges(literals.length, (start, end) => {
      for (let edge = start; edge < end; edge++) starts[literals[edge] + 2] += 2;
    });
    for (let literal = 2; literal < starts.length; literal++) starts[literal] += starts[literal - 1];
    yield* inRanges(clauses, (start, end) => {
      for (let clause = start; clause < end; clause++) {
        const first = offsets[clause];
        const length = offsets[clause + 1] - first;
        for (let index = 0; index < length; index++) {
          for (let step = 1; step < 3; step++)
            pairs[starts[literals[first + index] + 1]++] =
              step < length ? literals[first + ((index + step) % length)] : padding;
        }
      }
    });
    for (let clause = 0; clause < clauses && this.consistent; clause++) {
      const literal = literals[offsets[clause]];
      if (offsets[clause + 1] - offsets[clause] === 1)
        this.consistent = this.truth[literal] > 0 || (this.truth[literal] === 0 && this.assign(literal));
    }
  }

  /** Takes one decision, a part of a long look-ahead, or one step back. */
  step(): "sat" | "unsat" | undefined {
    const { decisions, trail } = this;
    if (this.consistent) {
      if (this.size === trail.length) return "sat";
      const literal = this.choose();
      if (literal === UNFINISHED) return undefined;
      if (literal >= 0) decisions.push({ place: this.size, second: false });
      this.consistent = literal === NONE || (literal >= 0 && this.assign(literal));
      return undefined;
    }
    this.conflicts++;
    this.refuted += 2 ** -decisions.length;
    while (decisions.at(-1)?.second) decisions.pop();
    const last = decisions.at(-1);
    if (!last) return "unsat";
    this.undo(last.place);
    last.second = true;
    this.consistent = this.assign(trail[last.place] ^ 1);
    return undefined;
  }

  /** The model, once `step` has returned "sat". */
  model(): Uint8Array {
    return new Uint8Array(this.graph.variables).map((_, variable) =>
      this.truth[2 * variable] > 0 ? TRUE : FALSE,
    );
  }

  /** Makes a free literal true, with all that follows. Returns false at a conflict. */
  private assign(literal: number): boolean {
    const { truth, trail, starts, pairs, weights } = this;
    let size = this.size;
    let tightness = 0;
    let consistent = true;
    truth[literal] = 1;
    truth[literal ^ 1] = -1;
    trail[size++] = literal;
    for (let next = this.size; next < size && consistent; next++) {
      const falsified = trail[next] ^ 1;
      for (let at = starts[falsified], end = starts[falsified + 1]; at < end; at += 2) {
        const a = pairs[at];
        const b = pairs[at + 1];
        // A product stands in for a branch, which would be unpredictable.
        tightness += +((truth[a] | truth[b]) === 0) * weights[a ^ 1] * weights[b ^ 1];
        if (truth[a] + truth[b] >= 0) continue;
        const forced = truth[a] === 0 ? a : b;
        if (!(consistent = truth[forced] === 0)) break;
        truth[forced] = 1;
        truth[forced ^ 1] = -1;
        trail[size++] = forced;
      }
      this.visits += (starts[falsified + 1] - starts[falsified]) >> 1;
    }
    this.size = size;
    this.tightness = tightness;
    return consistent;
  }

  private undo(place: number): void {
    const { truth, trail } = this;
    for (let at = place; at < this.size; at++) truth[trail[at]] = truth[trail[at] ^ 1] = 0;
    this.size = place;
  }

  /** The tightness that a free literal would leave, or CONFLICT. */
  private probe(literal: number): number {
    const { size } = this;
    const consistent = this.assign(literal);
    this.undo(size);
    return consistent ? this.tightness : CONFLICT;
  }

  /** Fills `weights` and `candidates`, and returns the number of candidates. */
  private preselect(): number {
    const { truth, trail, starts, pairs, weights, candidates, scores } = this;
    const literals = 2 * trail.length;
    for (let literal = 0; literal < literals; literal++)
      weights[literal] = (WEIGHT_PER_CLAUSE / 2) * (starts[literal + 1] - starts[literal]);
    let weighed = 0;
    for (let index = 0; index < this.size; index++) {
      for (let at = starts[trail[index] ^ 1], end = starts[(trail[index] ^ 1) + 1]; at < end; at += 2) {
        const open = +((truth[pairs[at]] | truth[pairs[at + 1]]) === 0);
        weights[pairs[at]] += open;
        weights[pairs[at + 1]] += open;
        weighed++;
      }
    }
    let count = 0;
    for (let literal = 0; literal < literals; literal += 2) {
      const score = weights[literal] * weights[literal + 1];
      if (truth[literal] !== 0 || (count === scores.length && score <= scores[count - 1])) continue;
      let at = count < scores.length ? count++ : count - 1;
      for (; at > 0 && scores[at - 1] < score; at--) {
        scores[at] = scores[at - 1];
        candidates[at] = candidates[at - 1];
      }
      scores[at] = score;
      candidates[at] = literal;
    }
    this.visits += Math.max(literals, Math.floor(weighed / WEIGHED_PER_VISIT));
    return count;
  }

  /**
   * The literal to decide on; CONFLICT; NONE if the forced values have settled the best variable; or UNFINISHED after
   * a slice of work, in which case the next call goes on with the same candidates.
   */
  private choose(): number {
    const { lookAhead } = this;
    if (lookAhead.tried === lookAhead.count) {
      lookAhead.count = this.preselect();
      lookAhead.tried = 0;
      lookAhead.best = NONE;
      lookAhead.most = -1;
    }
    for (const pauseAt = this.visits + WORK.slice / WORK.perVisit; lookAhead.tried < lookAhead.count;) {
      if (this.visits >= pauseAt) return UNFINISHED;
      const literal = this.candidates[lookAhead.tried++];
      if (this.truth[literal] !== 0) continue;
      const ifTrue = this.probe(literal);
      const ifFalse = ifTrue === CONFLICT ? 0 : this.probe(literal + 1);
      if (ifTrue === CONFLICT || ifFalse === CONFLICT) {
        if (this.assign(ifTrue === CONFLICT ? literal + 1 : literal)) continue;
        lookAhead.tried = lookAhead.count;
        return CONFLICT;
      } else if (ifTrue * ifFalse + ifTrue + ifFalse > lookAhead.most) {
        lookAhead.most = ifTrue * ifFalse + ifTrue + ifFalse;
        lookAhead.best = ifTrue < ifFalse ? literal : literal + 1;
      }
    }
    const { best } = lookAhead;
    return best === NONE || this.truth[best] !== 0 ? NONE : best;
  }
}

export async function* dpll({ budget, reporter }: Meters, graph: FactorGraph): Steps {
  const search = new Backtracking(graph);
  await budget.finish(search.setUp());
  for (;;) {
    const { conflicts, visits } = search;
    const status = await budget.timed("finish", () => {
      let outcome;
      while (!outcome && WORK.perVisit * (search.visits - visits) < WORK.slice) outcome = search.step();
      return Promise.resolve(outcome);
    });
    budget.counts.conflicts += search.conflicts - conflicts;
    budget.spend(WORK.perVisit * (search.visits - visits));
    if (status) return status === "sat" ? { status, values: search.model() } : { status };
    await reporter.tick({ phase: "search", conflicts: budget.counts.conflicts });
    const progress = (TRUST * search.refuted) / Math.max(Number.EPSILON, 1 - search.refuted);
    yield WORK.perVisit * search.visits < OPENING_WORK ? PRIORITY.high : Math.min(PRIORITY.high, progress);
  }
}
