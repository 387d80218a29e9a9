import type { Budget } from "../budget.js";
import { PRIORITY } from "../method.js";
import type { Steps } from "../method.js";
import type { Findings } from "../outcome.js";
import type { Meters } from "../run.js";

/** A local search over complete assignments. */
export interface Walker {
  /** The number of constraints that are violated now, and the fewest so far. */
  readonly violated: number;
  readonly fewest: number;
  /** The most threads that the search can use. */
  readonly threads: number;
  /** Does this much work on each thread, or less if a solution is found. */
  advance(work: number, threads: number): Promise<void>;
  /** Begins `work` on each of the helper threads, and none on the host. The function returned waits for them. */
  launch?(work: number, helpers: number): () => Promise<void>;
  /** The flips since the last call. */
  takeFlips(): number;
  /** The best assignment so far, with values from 1. It is a solution if `fewest` is 0. */
  best(): Uint8Array | Int32Array;
  dispose(): Promise<void>;
}

/** The most work between two looks at the clock. */
const WORK_PER_SLICE = 1 << 20;

/** Waits for some flips, and counts them. */
export async function countFlips(
  budget: Budget,
  walker: Walker,
  flipping: () => Promise<void>,
): Promise<void> {
  await budget.timed("finish", flipping);
  budget.counts.flips += walker.takeFlips();
}

/**
 * What a walker has found. Its best assignment is copied only if the caller wants it, and it violates fewer constraints
 * than `before`.
 */
export function findingsOf({ reporter }: Meters, walker: Walker, before: number): Findings {
  return {
    fewestViolated: walker.fewest,
    best: reporter.wantsBest && walker.fewest < before ? walker.best() : undefined,
  };
}

/** Books the work of some flips and reports on them. It may stop the run, unless the flips have found a solution. */
export async function bookFlips({ budget, reporter }: Meters, walker: Walker, work: number): Promise<void> {
  if (walker.fewest === 0) return;
  budget.spend(work);
  await reporter.tick({ phase: "walk", violated: walker.fewest < Infinity ? walker.violated : undefined });
}

/** The work after which a walk gives up. */
interface Patience {
  readonly total?: number;
  /** The work without a new best: a limit in all, and a limit for each constraint that the best assignment violates. */
  readonly sinceBest?: number;
  readonly perViolation?: number;
}

/** Walks on one thread until it has a solution or runs out of patience. Returns whether it has a solution. */
export async function* walkFor(meters: Meters, walker: Walker, patience: Patience): Steps<boolean> {
  const { total = Infinity, sinceBest = Infinity, perViolation = Infinity } = patience;
  await meters.reporter.tick({ phase: "walk" });
  let [done, lastBest] = [0, 0];
  do {
    const { fewest } = walker;
    const work = Math.min(WORK_PER_SLICE, total - done, sinceBest);
    await countFlips(meters.budget, walker, () => walker.advance(work, 1));
    yield findingsOf(meters, walker, done === 0 ? Infinity : fewest);
    await bookFlips(meters, walker, work);
    done += work;
    if (walker.fewest === 0) return true;
    if (walker.fewest < fewest || walker.fewest === Infinity) lastBest = done;
    yield PRIORITY.normal;
  } while (done < total && done - lastBest < Math.min(sinceBest, perViolation * walker.fewest));
  return false;
}

/**
 * The work after which an incomplete search gives up when it runs alone. That work grows as the square of the size, so
 * that a tiny problem ends at once. Without a time limit, its growth slows at about a minute's work.
 */
export function patienceFor({ hasTimeLimit }: Budget, edges: number): number {
  const cap = hasTimeLimit ? Infinity : 3e10 + 5000 * edges;
  return Math.min(cap, 60 * edges ** 2 + 5000);
}
