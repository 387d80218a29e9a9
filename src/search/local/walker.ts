import type { Assignment } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import type { Run } from "../run.js";
import { Walk } from "./probsat.js";

/** A local search over complete assignments. Its work is counted in constraints visited. */
export interface Walker {
  readonly flips: number;
  readonly violated: number;
  readonly fewest: number;
  advance(work: number): void;
}

const SLICE = 1 << 18;

/** Walks until a solution, `work` in all, or too long since the last new best. Returns whether it has a solution. */
export function walkFor(
  run: Run,
  walker: Walker,
  work: number,
  patience = work,
  mostPerViolation = Infinity,
): Promise<boolean> {
  return run.timed("finish", async () => {
    if (walker.flips === 0) await run.tick({ phase: "walk", violated: walker.violated });
    run.noteViolated(walker.fewest);
    for (
      let done = 0, lastGain = 0;
      walker.violated > 0 &&
      done < work &&
      done - lastGain < Math.min(patience, mostPerViolation * walker.fewest);
    ) {
      const { fewest, flips } = walker;
      const slice = Math.min(SLICE, work - done, patience);
      walker.advance(slice);
      done += slice;
      run.spend(slice);
      if (walker.fewest < fewest) lastGain = done;
      run.counts.flips += walker.flips - flips;
      run.noteViolated(walker.fewest);
      await run.tick({ phase: "walk", violated: walker.violated });
    }
    return walker.violated === 0;
  });
}

export function startWalk(
  run: Run,
  graph: FactorGraph,
  start: Assignment,
  preferences?: Float32Array,
): Promise<Walk> {
  return run.timed("finish", () => Walk.create(graph, start, run.nextSeed(), run.pace, preferences));
}
