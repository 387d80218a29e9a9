import { CavityError } from "../base/errors.js";
import { Random } from "../base/random.js";
import type { FactorGraph } from "../problem/cnf/factor-graph.js";
import { asForest, inwardAndOutward } from "../problem/cnf/forest.js";
import type { EngineSettings } from "./engine.js";

/** Gives the clauses of the next sweep, in the order in which they are updated one at a time. */
export type ClauseOrder = () => Uint32Array;

/** The order of a schedule that updates single clauses; nothing for the others. */
export async function clauseOrder(
  graph: FactorGraph,
  { schedule, seed, pace }: EngineSettings,
): Promise<ClauseOrder | undefined> {
  if (schedule === "sequential") {
    const random = new Random(seed);
    const order = new Uint32Array(graph.clauses).map((_, clause) => clause);
    return () => {
      random.shuffle(order);
      return order;
    };
  }
  if (schedule !== "tree") return undefined;
  const forest = await asForest(graph, pace);
  if (!forest) {
    const advice =
      'the tree schedule needs a factor graph without cycles, and this one has some: use "flooding" or "sequential"';
    throw new CavityError("option", advice, { option: "schedule" });
  }
  const order = inwardAndOutward(forest);
  return () => order;
}
