// Repairs an assignment that violates a few clauses. A flip breaks the clauses that its variable alone satisfies. Each
// of those needs another flip, and so on. Semerjian, "On the Freezing of Variables in Random Constraint Satisfaction
// Problems", calls the whole tree of flips a rearrangement.
//
// Near a threshold, most choices make the tree grow without end, so a random walk gets lost. But the smallest tree
// often has only tens of flips. It is found by trials that follow the least estimated sizes, and raise the estimates
// when they fail, as in Korf, "Real-Time Heuristic Search".
import { FALSE, TRUE } from "../../problem/cnf/assignment.js";
import type { Assignment } from "../../problem/cnf/assignment.js";
import { listOccurrences } from "../../problem/cnf/factor-graph.js";
import type { FactorGraph, Occurrences } from "../../problem/cnf/factor-graph.js";
import { isSatisfied, listViolated } from "../../problem/cnf/simplify.js";
import type { Budget } from "../budget.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import { FROZEN_SIZE, rearrangementSizes } from "./rearrangement-sizes.js";

// The constants below were found on 3-SAT at α = 4.2 and 4.24. None of them matters much within a factor of 3.
/** A trial is given up after `factor` times its estimated size in flips, plus `fixed`. */
const OVERRUN = { factor: 2, fixed: 5 };
/** What a variable's estimate rises by for a broken clause that has no variable left to flip. */
const DEAD_END = 10;
/**
 * A clause is given up after so many flips, or as many as there are edges. Sizes are first guessed, which is enough far
 * from a threshold, and computed for all variables once a clause has been given up.
 */
const PATIENCE = { guessed: 2000, computed: 30_000 };
/**
 * The work of listing an edge or computing sizes over it, and the work of a flip for each clause that an average
 * literal is in.
 */
const WORK = { perEdge: 30, perOccurrence: 200 };
const NOBODY = -1;
const NEAR_MISS = { fixed: 20, perVariable: 0.001 };

/** Whether so few constraints are violated that it is worth trying to mend them one by one. */
export function isNearMiss(violated: number, variables: number): boolean {
  return violated <= NEAR_MISS.fixed + NEAR_MISS.perVariable * variables;
}

class Trials {
  /** The flips tried so far, including those that were undone. */
  flips = 0;
  /** Shape [variables]: the estimated size of each variable's smallest rearrangement, or 0 until the variable is met. */
  sizes: Float32Array;
  /** Shape [variables]: 1 for a variable that the present trial has flipped. */
  private readonly flipped: Uint8Array;

  constructor(
    private readonly graph: FactorGraph,
    private readonly occurrences: Occurrences,
    private readonly values: Assignment,
  ) {
    this.sizes = new Float32Array(graph.variables);
    this.flipped = new Uint8Array(graph.variables);
  }

  /**
   * One trial. In each clause that is violated or breaks, it flips the variable with the smallest estimate. If that
   * takes too many flips, it undoes them all.
   */
  attempt(violated: number): "repaired" | "failed" | "frozen" {
    const first = this.smallestIn(violated);
    if (first === NOBODY) return "frozen";
    const most = OVERRUN.fixed + OVERRUN.factor * this.sizes[first];
    const [trail, broken]: number[][] = [[], [violated]];
    while (broken.length > 0) {
      const clause = broken[broken.length - 1];
      if (isSatisfied(this.graph, this.values, clause)) {
        broken.pop();
        continue;
      }
      const variable = this.smallestIn(clause);
      if (variable === NOBODY || trail.length >= most) break;
      for (const next of this.brokenBy(variable)) broken.push(next);
      this.values[variable] ^= TRUE ^ FALSE;
      this.flipped[variable] = 1;
      trail.push(variable);
    }
    this.flips += trail.length;
    for (const variable of trail.reverse()) {
      if (broken.length > 0) this.takeBack(variable);
      this.flipped[variable] = 0;
    }
    return broken.length > 0 ? "failed" : "repaired";
  }

  private takeBack(variable: number): void {
    const { sizes } = this;
    this.values[variable] ^= TRUE ^ FALSE;
    let size = 1;
    for (const clause of this.brokenBy(variable)) {
      const other = this.smallestIn(clause);
      size += other === NOBODY ? sizes[variable] + DEAD_END : sizes[other];
    }
    sizes[variable] = Math.max(sizes[variable], size);
  }

  /** The clauses that a flip of the variable would break. */
  private brokenBy(variable: number): number[] {
    const { graph, values } = this;
    const { offsets, clauses } = this.occurrences;
    const literal = 2 * variable + (values[variable] >> 1);
    const broken = [];
    values[variable] ^= TRUE ^ FALSE;
    for (let at = offsets[literal]; at < offsets[literal + 1]; at++)
      if (!isSatisfied(graph, values, clauses[at])) broken.push(clauses[at]);
    values[variable] ^= TRUE ^ FALSE;
    return broken;
  }

  private smallestIn(clause: number): number {
    const { offsets, literals } = this.graph;
    let smallest = NOBODY;
    for (let edge = offsets[clause], least = FROZEN_SIZE; edge < offsets[clause + 1]; edge++) {
      const variable = literals[edge] >> 1;
      if (this.flipped[variable] === 1) continue;
      const size = (this.sizes[variable] ||= 1 + this.brokenBy(variable).length);
      if (size >= least) continue;
      least = size;
      smallest = variable;
    }
    return smallest;
  }
}

/** Changes the complete assignment `values` in place, and never for the worse. Returns whether it is a model in the end. */
export async function* rearrange(budget: Budget, graph: FactorGraph, values: Assignment): Steps<boolean> {
  const edges = graph.literals.length;
  const violated = await budget.timed("finish", () => listViolated(graph, values, budget));
  const occurrences = await budget.timed("finish", () => listOccurrences(graph, budget));
  const trials = new Trials(graph, occurrences, values);
  budget.spend(WORK.perEdge * edges);

  const mend = (clause: number, patience: number): Promise<boolean> =>
    budget.timed("finish", async () => {
      const before = trials.flips;
      const goesOn = (): boolean =>
        trials.flips - before < Math.min(patience, edges) && !isSatisfied(graph, values, clause);
      while (goesOn() && trials.attempt(clause) === "failed") await budget.yield();
      budget.counts.flips += trials.flips - before;
      budget.spend(((trials.flips - before) * WORK.perOccurrence * edges) / (2 * graph.variables));
      return isSatisfied(graph, values, clause);
    });

  let mended = 0;
  while (mended < violated.length && (await mend(violated[mended], PATIENCE.guessed))) mended++;
  if (mended === violated.length) return true;
  trials.sizes = await budget.timed("finish", () => rearrangementSizes(graph, occurrences, values, budget));
  budget.spend(WORK.perEdge * edges);
  for (const clause of violated.slice(mended)) {
    await mend(clause, PATIENCE.computed);
    yield PRIORITY.high;
  }
  return violated.every((clause) => isSatisfied(graph, values, clause));
}
