import { listOccurrences } from "../../problem/cnf/factor-graph.js";
import type { Occurrences } from "../../problem/cnf/factor-graph.js";
import type { WeightedGraph } from "../../problem/cnf/weighted.js";
import type { Gains } from "../../search/local/gains.js";
import { PRIORITY } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import type { Run } from "../../search/run.js";
import type { Incumbent } from "./incumbent.js";

/**
 * A local search books its work in slices. It offers its best assignment only after `perEdgeOffered` work for each
 * edge, since checking an offer reads every edge.
 */
const SLICE = { least: 2e4, most: 1e6, perEdge: 100, perEdgeOffered: 10 };
/**
 * The priority of the method that has the best assignment. A method whose own best costs NEAR more has a quarter of
 * this priority.
 */
export const BEST_PRIORITY = 8 * PRIORITY.normal;
const NEAR = 0.02;

/** What the methods of one MAX-SAT run share. */
export class Context {
  private listed: Occurrences | undefined;

  constructor(
    readonly run: Run,
    readonly problem: WeightedGraph,
    readonly incumbent: Incumbent,
  ) {}

  async occurrences(): Promise<Occurrences> {
    return (this.listed ??= await this.run.budget.timed("finish", () =>
      listOccurrences(this.problem.graph, this.run.budget),
    ));
  }

  /**
   * The priority of a method whose own best assignment has this cost. The cost leaves out the empty clauses, which
   * every assignment violates.
   */
  priorityAt(cost: number): number {
    const { incumbent, problem } = this;
    if (cost === Infinity) return PRIORITY.normal;
    const gap = Math.max(0, cost / Math.max(1, Number(incumbent.cost - problem.fixedCost)) - 1);
    return BEST_PRIORITY / (1 + gap / NEAR) ** 2;
  }

  /** Runs a local search to its end, books its work, and offers its best assignments to the incumbent. */
  async *follow(state: Gains, search: Generator<void, void>, priority: () => number): Steps<void> {
    const { run, problem, incumbent } = this;
    const edges = problem.graph.literals.length;
    const visits = Math.min(SLICE.most, SLICE.least + SLICE.perEdge * edges) / state.workPerVisit;
    let [offeredCost, nextOffer] = [Infinity, 0];
    const offer = (): void => {
      // Rounding may hide a gain, so an equal cost is counted too.
      if (state.bestCost < offeredCost && state.bestCost <= Number(incumbent.cost - problem.fixedCost))
        incumbent.offer(state.best);
      [offeredCost, nextOffer] = [state.bestCost, run.budget.work + SLICE.perEdgeOffered * edges];
    };
    try {
      for (let done = false; !done;) {
        await run.budget.timed("finish", () => {
          while (!done && state.visits < visits) done = search.next().done === true;
          return Promise.resolve();
        });
        run.budget.spend(state.workPerVisit * state.visits);
        run.budget.counts.flips += state.flips;
        state.visits = state.flips = 0;
        if (done || run.budget.work >= nextOffer) offer();
        await run.reporter.tick({
          phase: "walk",
          violated: state.violatedHard.size + state.violatedSoft.size,
        });
        yield priority();
      }
    } finally {
      offer();
    }
  }
}
