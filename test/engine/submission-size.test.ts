import { expect, it } from "vitest";
import { SUBMISSION_MS, SubmissionSize } from "../../src/engine/gpu/submission-size.js";

const EDGES = 12e6;
/** Three passes over clauses, each with a light pass after it. */
const SWEEP = [1, 2, 3].flatMap(() =>
  [EDGES / 3, EDGES / 12].map((visits) => ({ grid: () => ({ visits }) })),
);

/** Runs a batch on a device that takes so long for a sweep, and returns the milliseconds of each submission. */
function runBatch(size, sweepMs, sweeps, haltsAfter = sweeps) {
  const commands = Array(sweeps).fill(SWEEP).flat();
  const times = [];
  for (let start = 0; start < commands.length;) {
    const submission = size.next(commands, start);
    const working = commands.slice(start, Math.min(submission.end, SWEEP.length * haltsAfter));
    times.push(working.reduce((total, { grid }) => total + (sweepMs * grid().visits) / (1.25 * EDGES), 0.1));
    size.took(submission, times.at(-1), Math.ceil((start = submission.end) / SWEEP.length));
  }
  size.endBatch(haltsAfter);
  return times;
}

it.each([
  ["a fast GPU, after a batch that ran whole", 2, 1000],
  ["a fast GPU, after a batch that halted early", 2, 100],
  ["a GPU on which one sweep is too long", 300, 1000],
])("submissions take close to 100 ms, and no more, on %s", (_case, sweepMs, haltsAfter) => {
  const size = new SubmissionSize(SUBMISSION_MS.hardware);
  const first = runBatch(size, sweepMs, 1000, haltsAfter);
  const second = runBatch(size, sweepMs, 1000);
  expect(Math.max(...first, ...second)).toBeLessThan(102);
  expect(Math.min(...second.slice(0, -1))).toBeGreaterThan(15);
  expect(Math.max(...second)).toBeGreaterThan(75);
});
