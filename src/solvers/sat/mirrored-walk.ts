// A planted model can hide behind signs that lead every walk away from it (Jia, Moore and Strain, "Generating Hard
// Satisfiable Formulas by Hiding Solutions Deceptively"). The complement of where such a walk settles
// is close to the model.
import { completeAssignment, FALSE, TRUE } from "../../problem/cnf/assignment.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { walkFor } from "../../search/local/walker.js";
import { PRIORITY, resumable, withPriority } from "../../search/method.js";
import type { Method, Steps } from "../../search/method.js";
import type { Run } from "../../search/run.js";
import { startWalk } from "./searches.js";

/** The work for each edge that a walk needs to settle. */
const DESCENT_WORK = 20;
/** The work of building the walker and of a few descents. */
const SETUP = { perEdge: 100, fixed: 1e6 };

/**
 * Short walks, each from the complement of the last walk's final assignment. They get only the portfolio's least share
 * of the work.
 */
export function mirroredWalk(run: Run, graph: FactorGraph): Method {
  const edges = graph.literals.length;
  async function* steps(): Steps {
    const walk = await startWalk(
      run,
      graph,
      completeAssignment(new Uint8Array(graph.variables), undefined, run.seeds.next()),
    );
    while (!(yield* walkFor(run, walk, { total: DESCENT_WORK * edges + 1 })))
      walk.restart(walk.present().map((value) => TRUE + FALSE - value));
    return { status: "sat", values: walk.best() };
  }
  const traits = {
    name: "walks from the complement",
    strategy: "walk",
    setup: SETUP.fixed + SETUP.perEdge * edges,
    usesHelpers: false,
  } as const;
  return resumable(run.budget, traits, withPriority(PRIORITY.least, steps()));
}
