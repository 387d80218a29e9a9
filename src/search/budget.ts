import { CavityError } from "../base/errors.js";
import { Pace } from "../base/pace.js";
import type { StopOptions } from "../base/pace.js";

/** What a run may use, and what it has used: time on the clock of a `Pace`, and work. */
export class Budget extends Pace {
  readonly counts = { sweeps: 0, edgeUpdates: 0, flips: 0, conflicts: 0 };
  /** The seconds spent passing messages, and in local and complete search. */
  readonly accounts = { propagate: 0, finish: 0 };
  readonly hasTimeLimit: boolean;
  /**
   * The work so far. Its unit is one edge update on one thread, so unlike seconds it is the same in every repetition of
   * a run.
   */
  work = 0;

  constructor(
    options: StopOptions,
    public workLimit = Infinity,
  ) {
    super(options);
    this.hasTimeLimit = options.time !== undefined;
  }

  /** Adds to the work so far. Throws a `stopped` error past the work limit. */
  spend(work: number): void {
    if ((this.work += work) > this.workLimit) throw new CavityError("stopped", "the work limit was reached");
  }

  /** Adds the time that `task` takes to an account. Calls must not be nested. */
  async timed<Result>(account: keyof Budget["accounts"], task: () => Promise<Result>): Promise<Result> {
    const start = this.seconds;
    try {
      return await task();
    } finally {
      this.accounts[account] += this.seconds - start;
    }
  }
}
