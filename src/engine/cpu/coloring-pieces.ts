// How a sweep over a graph is cut into pieces that any thread may take. The cuts do not depend on the threads, and each
// piece has its own sums, so a sweep gives the same bits on any machine.
import type { Adjacency } from "../../problem/graph/adjacency.js";

/**
 * Work is counted in updates of an edge of a formula. A piece with `leastInPiece` is worth waking a thread for. A step has
 * at most `mostInStep`, since the host looks at the clock only between steps.
 */
const WORK = { leastInPiece: 4000, mostInStep: 4e6 };

export interface Pieces {
  /** Each piece's first vertex, and then the number of vertices. */
  readonly cuts: readonly number[];
  /** Each step's first piece, and then the number of pieces. No edge joins two pieces of one step. */
  readonly steps: readonly number[];
}

/**
 * `runs` are as from `independentRuns`. A long run is cut into pieces of equal work. Short runs are joined into one
 * piece, whose thread takes their vertices in order.
 */
export function piecesOf({ offsets }: Adjacency, runs: readonly number[], workPerArc: number): Pieces {
  const workOf = (first: number, end: number): number => workPerArc * (offsets[end] - offsets[first]);
  const [cuts, steps]: number[][] = [[], []];
  let afterShortRun = false;
  for (let run = 0; run + 1 < runs.length; run++) {
    const [first, end] = [runs[run], runs[run + 1]];
    const work = workOf(first, end);
    const count = Math.max(1, Math.min(end - first, Math.floor(work / WORK.leastInPiece)));
    if (count === 1 && afterShortRun && workOf(cuts[cuts.length - 1], end) <= WORK.mostInStep) continue;
    afterShortRun = count === 1;
    for (let piece = 0, cut = first, stepStart = first; piece < count; piece++) {
      while (workOf(first, cut) * count < work * piece) cut++;
      if (piece === 0 || workOf(stepStart, cut) >= WORK.mostInStep) {
        steps.push(cuts.length);
        stepStart = cut;
      }
      cuts.push(cut);
    }
  }
  return { cuts: [...cuts, runs[runs.length - 1]], steps: [...steps, cuts.length] };
}
