import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Run } from "../run.js";

/** A local search over complete assignments. */
export interface Walker {
  /** The constraints that are violated now, and the fewest so far. */
  readonly violated: number;
  readonly fewest: number;
  /** The most threads that it can use. */
  readonly threads: number;
  /** Does this much work on each thread, or less if it finds a solution. */
  advance(work: number, threads: number): Promise<void>;
  /** The same on helper threads alone. The function returned waits for them. */
  launch?(work: number, helpers: number): () => Promise<void>;
  /** The flips since the last call. */
  takeFlips(): number;
  /** Each variable's value from 1. It is a solution if `fewest` is 0. */
  best(): Uint8Array | Int32Array;
  dispose(): Promise<void>;
}

/** The most work between two looks at the clock. */
const WORK_PER_SLICE = 1 << 20;

/** Waits for some flips, books them and reports on them. */
export async function bookFlips(
  run: Run,
  walker: Walker,
  work: number,
  flipping: () => Promise<void>,
): Promise<void> {
  await run.timed("finish", flipping);
  run.counts.flips += walker.takeFlips();
  run.noteViolated(walker.fewest);
  if (walker.fewest === 0) return;
  run.spend(work);
  await run.tick({ phase: "walk", violated: walker.fewest < Infinity ? walker.violated : undefined });
}

/** When a walk gives up, in work. */
interface Patience {
  readonly total?: number;
  /** Since its last new best, and the same for each constraint that was violated then. */
  readonly sinceBest?: number;
  readonly perViolation?: number;
}

/** Walks on one thread until it has a solution or runs out of patience. Returns whether it has one. */
export async function* walkFor(run: Run, walker: Walker, patience: Patience): Steps<boolean> {
  const { total = Infinity, sinceBest = Infinity, perViolation = Infinity } = patience;
  await run.tick({ phase: "walk" });
  let [done, lastBest] = [0, 0];
  do {
    const { fewest } = walker;
    const work = Math.min(WORK_PER_SLICE, total - done, sinceBest);
    await bookFlips(run, walker, work, () => walker.advance(work, 1));
    done += work;
    if (walker.fewest === 0) return true;
    if (walker.fewest < fewest || walker.fewest === Infinity) lastBest = done;
    yield PRIORITY.normal;
  } while (done < total && done - lastBest < Math.min(sinceBest, perViolation * walker.fewest));
  return false;
}

/**
 * The work after which an incomplete search by itself gives up. It grows as the square of the size, so that a
 * tiny problem ends at once; without a time limit, it stops growing so fast at about a minute.
 */
export function patienceFor(run: Run, edges: number): number {
  const cap = run.options.time === undefined ? 3e10 + 5000 * edges : Infinity;
  return Math.min(cap, 60 * edges ** 2 + 5000);
}
