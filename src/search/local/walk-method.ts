import { PRIORITY } from "../method.js";
import type { Method, Standing } from "../method.js";
import { GAVE_UP, merged } from "../outcome.js";
import type { Findings, Outcome } from "../outcome.js";
import type { Meters } from "../run.js";
import { bookFlips, countFlips, findingsOf } from "./walker.js";
import type { Walker } from "./walker.js";

/**
 * Another thread is started each time the walk has done this much more work, which is about what starting a thread
 * costs.
 */
const WORK_PER_THREAD = 1e7;
/** The threads meet at least this often, to see whether any has a solution. */
const MOST_WORK_BETWEEN_MEETINGS = 1 << 22;
/** The work of building a walker's lists, for each edge, and of compiling its code. Fitted with bench/work.js. */
const SETUP = { perEdge: 8, fixed: 2e5 };

/** Local search as a method of the portfolio, on every thread that it is given. */
export class WalkMethod implements Method {
  readonly name = "walk";
  findings: Findings = { strategy: "walk" };
  readonly setup: number;
  readonly usesHelpers = true;
  /** A copy of the best values as of the last turn, which other methods may read while the walk goes on. */
  best: ArrayLike<number> | undefined;
  private fewest = Infinity;
  private walker: Walker | undefined;
  private work = 0;
  /** The fewest violated constraints after each turn that took the work a tenth higher. */
  private readonly history: { work: number; fewest: number }[] = [];

  /** The walk gives up after `patience` work. */
  constructor(
    private readonly meters: Meters,
    edges: number,
    private readonly start: () => Promise<Walker>,
    private readonly patience = Infinity,
  ) {
    this.setup = SETUP.fixed + SETUP.perEdge * edges;
  }

  async advance(work: number, threads: number): Promise<Outcome | Standing> {
    if (!this.walker) {
      this.walker = await this.start();
      this.meters.budget.spend(this.setup);
    }
    const { walker } = this;
    const used = this.threadsOf(walker, threads);
    const total = Math.min(work, this.patience);
    const slices = Math.ceil(total / MOST_WORK_BETWEEN_MEETINGS);
    for (let slice = 0; slice < slices && walker.fewest > 0; slice++)
      await this.book(walker, (used * total) / slices, () => walker.advance(total / slices, used));
    return this.result(walker);
  }

  assist(work: number, helpers: number): (() => Promise<Outcome | Standing>) | undefined {
    const { walker } = this;
    const used = walker ? this.threadsOf(walker, 1 + helpers) - 1 : 0;
    if (!walker?.launch || used === 0) return undefined;
    const join = walker.launch(work, used);
    return async () => {
      await this.book(walker, used * work, join);
      return this.result(walker);
    };
  }

  async dispose(): Promise<void> {
    await this.walker?.dispose();
  }

  private threadsOf(walker: Walker, offered: number): number {
    const earned = 1 + Math.floor(this.work / WORK_PER_THREAD);
    return Math.min(offered, walker.threads, earned);
  }

  private async book(walker: Walker, work: number, flipping: () => Promise<void>): Promise<void> {
    this.work += work;
    await countFlips(this.meters.budget, walker, flipping);
    this.findings = merged(
      this.findings,
      findingsOf(this.meters, walker, this.findings.fewestViolated ?? Infinity),
    );
    await bookFlips(this.meters, walker, work);
  }

  private result(walker: Walker): Outcome | Standing {
    if (walker.fewest === 0) return { status: "sat", values: walker.best() };
    if (walker.fewest < this.fewest) [this.best, this.fewest] = [walker.best(), walker.fewest];
    return this.work >= this.patience ? GAVE_UP : { status: "running", priority: this.priorityOf(walker) };
  }

  /** The priority falls with the number of times that the work must double to reach a solution, at the rate of the last doubling. */
  private priorityOf({ fewest }: Walker): number {
    const { history, work } = this;
    if (fewest === Infinity) return PRIORITY.high;
    if (work >= 1.1 * (history.at(-1)?.work ?? 0)) history.push({ work, fewest });
    const earlier = history.findLast((entry) => entry.work <= work / 2);
    if (!earlier) return PRIORITY.normal;
    const doublings = fewest / Math.max(1, earlier.fewest - fewest);
    return Math.min(PRIORITY.high, PRIORITY.normal / doublings ** 2);
  }
}
