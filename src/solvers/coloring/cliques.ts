// A clique needs a colour for each of its vertices, so it is a lower bound on the colours.
import type { Adjacency } from "../../problem/graph/adjacency.js";
import { growCliques } from "../../problem/graph/clique.js";
import { byFallingDegree } from "../../problem/graph/runs.js";
import { PRIORITY } from "../../search/method.js";
import type { Steps } from "../../search/method.js";
import { GAVE_UP } from "../../search/outcome.js";
import type { Outcome } from "../../search/outcome.js";
import type { Run } from "../../search/run.js";

const WORK_PER_VISIT = 2;

/**
 * Grows a clique from each vertex. `onClique` is told the largest size so far, and may end the search with an outcome.
 * A caller that has sorted the vertices by falling degree passes them as `order`.
 */
export async function* searchCliques(
  { budget }: Run,
  graph: Adjacency,
  onClique: (size: number) => Outcome | undefined,
  order?: Int32Array,
): Steps {
  for (const { clique, visits } of growCliques(
    graph,
    order ?? (await budget.finish(byFallingDegree(graph))),
  )) {
    const outcome = onClique(clique.length);
    if (outcome) return outcome;
    budget.spend(WORK_PER_VISIT * visits);
    await budget.yield();
    yield PRIORITY.normal;
  }
  return GAVE_UP;
}
