import type { Pace } from "../../base/pace.js";
import type { FactorGraph } from "../../problem/cnf/factor-graph.js";
import { VISITS_PER_YIELD } from "../host-engine.js";
import type { SweepResult } from "../host-engine.js";
import type { Messages } from "./messages.js";

interface Sweep {
  readonly damping: number;
  /**
   * The clauses to update one at a time, each seeing the new messages of those before it. Without an order, all clauses
   * are flooded.
   */
  readonly order?: Uint32Array;
  /** Shape [clauses]: 1 for a clause to leave out. */
  readonly dropped?: Uint8Array;
}

/** Updates each clause's messages. */
export async function sweepClauses(
  graph: FactorGraph,
  state: Messages,
  { damping, order, dropped }: Sweep,
  pace: Pace,
): Promise<Omit<SweepResult, "biasSum">> {
  const [old, next] = [state.messages.slice(), state.messages.slice()];
  let edges = 0;
  const updateClause = (place: number): void => {
    const clause = order?.[place] ?? place;
    if (dropped?.[clause]) return;
    state.update(clause).forEach((update, index) => {
      const edge = graph.offsets[clause] + index;
      next[edge] = (1 - damping) * update + damping * next[edge];
      if (order) state.set(edge, next[edge]);
      edges++;
    });
  };
  await pace.forEach(order?.length ?? graph.clauses, updateClause, VISITS_PER_YIELD);
  if (!order) await state.setAll(next, pace);

  let [totalChange, maxChange] = [0, 0];
  next.forEach((message, edge) => {
    totalChange += Math.abs(message - old[edge]);
    maxChange = Math.max(maxChange, Math.abs(message - old[edge]));
  });
  return { totalChange, maxChange, edges };
}
