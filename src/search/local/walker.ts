import { PROSPECT } from "../method.js";
import type { Steps } from "../method.js";
import type { Run } from "../run.js";

/** A local search over complete assignments. Its effort is counted in visits to constraints. */
export interface Walker {
  /** The constraints that are violated now, and the fewest so far. */
  readonly violated: number;
  readonly fewest: number;
  /** The flips that ended with `fewest` violated, since that last fell. */
  readonly returns: number;
  readonly workPerVisit: number;
  /** The most threads that it can use. */
  readonly threads: number;
  /** Makes so many visits on each thread, or fewer if it finds a solution. */
  advance(visits: number, threads: number): Promise<void>;
  /** The same on helper threads alone. The function returned waits for them. */
  launch?(visits: number, helpers: number): () => Promise<void>;
  /** The flips since the last call. */
  takeFlips(): number;
  /** Each variable's value from 1. It is a solution if `fewest` is 0. */
  best(): Uint8Array | Int32Array;
  dispose(): Promise<void>;
}

/** The most visits between two looks at the clock. */
const VISITS_PER_SLICE = 1 << 20;

/** Waits for some flips, books them and reports on them. */
export async function bookFlips(
  run: Run,
  walker: Walker,
  visits: number,
  flipping: () => Promise<void>,
): Promise<void> {
  await run.timed("finish", flipping);
  run.counts.flips += walker.takeFlips();
  run.noteViolated(walker.fewest);
  if (walker.fewest === 0) return;
  run.spend(visits * walker.workPerVisit);
  await run.tick({ phase: "walk", violated: walker.fewest < Infinity ? walker.violated : undefined });
}

/** When a walk gives up, in visits. */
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
    const visits = Math.min(VISITS_PER_SLICE, total - done, sinceBest);
    await bookFlips(run, walker, visits, () => walker.advance(visits, 1));
    done += visits;
    if (walker.fewest === 0) return true;
    if (walker.fewest < fewest || walker.fewest === Infinity) lastBest = done;
    yield PROSPECT.even;
  } while (done < total && done - lastBest < Math.min(sinceBest, perViolation * walker.fewest));
  return false;
}

/**
 * The visits after which an incomplete search by itself gives up. They grow as the square of the size, so that a
 * tiny problem ends at once; without a time limit, they stop growing so fast at about a minute.
 */
export function patienceFor(run: Run, edges: number): number {
  const cap = run.options.time === undefined ? 5e10 + 2000 * edges : Infinity;
  return Math.min(cap, 60 * edges ** 2 + 5000);
}
