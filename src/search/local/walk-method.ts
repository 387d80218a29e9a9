import { PROSPECT } from "../method.js";
import type { Method, Standing } from "../method.js";
import { GAVE_UP } from "../run.js";
import type { Outcome, Run } from "../run.js";
import { bookFlips } from "./walker.js";
import type { Walker } from "./walker.js";

/** Another thread is started each time the walk has done this much more work, which is about what starting one costs. */
const WORK_PER_THREAD = 1e7;
/** Threads that meet more often than this spend their time waking each other. */
const MOST_VISITS_BETWEEN_MEETINGS = 1 << 23;
/** Building a walker's lists, for each edge, and compiling its code. */
const SETUP = { perEdge: 8, fixed: 2e5 };

/** Local search as a method of the portfolio, on every thread that it is given. */
export class WalkMethod implements Method {
  readonly strategy = "walk";
  readonly setup: number;
  readonly usesHelpers = true;
  private walker: Walker | undefined;
  private visits = 0;
  /** The fewest violated constraints after each turn that took the visits a tenth higher. */
  private readonly history: { visits: number; fewest: number }[] = [];

  /** It gives up after `patience` visits. */
  constructor(
    private readonly run: Run,
    edges: number,
    private readonly start: () => Promise<Walker>,
    private readonly patience = Infinity,
  ) {
    this.setup = SETUP.fixed + SETUP.perEdge * edges;
  }

  async advance(work: number, threads: number): Promise<Outcome | Standing> {
    const { run } = this;
    if (!this.walker) {
      this.walker = await this.start();
      run.spend(this.setup);
    }
    const { walker } = this;
    const used = this.threadsOf(walker, threads);
    const total = Math.min(work / walker.workPerVisit, this.patience);
    const slices = Math.ceil(total / MOST_VISITS_BETWEEN_MEETINGS);
    for (let slice = 0; slice < slices && walker.fewest > 0; slice++)
      await this.book(walker, (used * total) / slices, () => walker.advance(total / slices, used));
    return this.result(walker);
  }

  assist(work: number, helpers: number): (() => Promise<Outcome | Standing>) | undefined {
    const { walker } = this;
    const used = walker ? this.threadsOf(walker, 1 + helpers) - 1 : 0;
    if (!walker?.launch || used === 0) return undefined;
    const visits = work / walker.workPerVisit;
    const join = walker.launch(visits, used);
    return async () => {
      await this.book(walker, used * visits, join);
      return this.result(walker);
    };
  }

  async dispose(): Promise<void> {
    await this.walker?.dispose();
  }

  private threadsOf(walker: Walker, offered: number): number {
    const earned = 1 + Math.floor((this.visits * walker.workPerVisit) / WORK_PER_THREAD);
    return Math.min(offered, walker.threads, earned);
  }

  private book(walker: Walker, visits: number, flipping: () => Promise<void>): Promise<void> {
    this.visits += visits;
    return bookFlips(this.run, walker, visits, flipping);
  }

  private result(walker: Walker): Outcome | Standing {
    if (walker.fewest === 0) return { status: "sat", values: walker.best() };
    return this.visits >= this.patience ? GAVE_UP : { status: "running", prospect: this.prospectOf(walker) };
  }

  /** Falls with the number of times that the work must double to reach a solution, at the rate of the last doubling. */
  private prospectOf({ fewest }: Walker): number {
    const { history, visits } = this;
    if (fewest === Infinity) return PROSPECT.onCourse;
    if (visits >= 1.1 * (history.at(-1)?.visits ?? 0)) history.push({ visits, fewest });
    const earlier = history.findLast((entry) => entry.visits <= visits / 2);
    if (!earlier) return PROSPECT.even;
    const doublings = fewest / Math.max(1, earlier.fewest - fewest);
    return Math.min(PROSPECT.onCourse, PROSPECT.even / doublings ** 2);
  }
}
