import type { Assignment } from "../problem/assignment.js";
import { lengthRange } from "../problem/factor-graph.js";
import type { FactorGraph } from "../problem/factor-graph.js";
import { simplify } from "../problem/simplify.js";
import type { Run } from "./run.js";
import { completeAssignment, Walk } from "./walk.js";

/** A local search over complete assignments. Its work is counted in constraints visited. */
export interface Walker {
  readonly flips: number;
  readonly violated: number;
  readonly fewest: number;
  advance(work: number): void;
}

const SLICE = 1 << 18;
/** A few violated clauses are a local matter, and deserve no more patience in a larger formula. */
const WORK_PER_VIOLATION = 5e7;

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

/**
 * Completes a decimation: walks over the free variables from the signs of their biases, and if that leaves a
 * few clauses violated, over all variables from there. Each walk gets at most `work`.
 */
export async function finish(
  run: Run,
  graph: FactorGraph,
  fixed: Assignment,
  biases: ArrayLike<number>,
  care: number,
  work = Infinity,
): Promise<Assignment | undefined> {
  const assignment = completeAssignment(fixed, biases, run.nextSeed());
  const rest = fixed.some(Boolean)
    ? await run.timed("finish", () => simplify(graph, fixed, run.pace))
    : graph;
  const patience = care * (40 * graph.literals.length + Math.min(1e7, graph.literals.length ** 2));
  if (rest.clauses === 0 || lengthRange(rest).shortest > 0) {
    if (await walkFor(run, await startWalk(run, rest, assignment), work, patience, care * WORK_PER_VIOLATION))
      return assignment;
    if (rest === graph) return undefined;
  }
  const solved = await walkFor(
    run,
    await startWalk(run, graph, assignment),
    work,
    patience / 8,
    care * WORK_PER_VIOLATION,
  );
  return solved ? assignment : undefined;
}
