/** Systems reset a device after about 2 s in one submission, and a stop must take effect within 1 s. */
const SUBMISSION_MS = 500;
const MOST_GROWTH = 4;

/** How many sweeps go into one submission. It changes when the host waits, and never a result. */
export class SubmissionSize {
  sweeps = 1;
  /** The size that the last batch ended with, and each size since, with the sweeps of this batch before it. */
  private history = [{ after: 0, sweeps: 1 }];

  /** Call when a submission of `count` sweeps has run, which makes `done` in this batch. */
  took(done: number, count: number, milliseconds: number): void {
    const fitting = Math.floor((count * SUBMISSION_MS) / milliseconds);
    this.sweeps = Math.max(1, Math.min(MOST_GROWTH * count, fitting));
    this.history.push({ after: done, sweeps: this.sweeps });
  }

  /** Sweeps past a halt take no time, so only the submissions that ran whole tell the next batch anything. */
  endBatch(sweepsRun: number): void {
    this.reset(this.history.findLast(({ after }) => after <= sweepsRun)?.sweeps);
  }

  /** Call when sweeps may have become slower. */
  reset(sweeps = 1): void {
    this.sweeps = sweeps;
    this.history = [{ after: 0, sweeps }];
  }
}
