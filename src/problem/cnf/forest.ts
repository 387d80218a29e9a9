import { IntList } from "../../base/int-list.js";
import { RANGE_SIZE } from "../../base/pace.js";
import type { Pace } from "../../base/pace.js";
import { listOccurrences } from "./factor-graph.js";
import type { FactorGraph } from "./factor-graph.js";

/** A factor graph without cycles. The root of each tree is its lowest variable. */
export interface Forest {
  /** The non-empty clauses, each after the clause above it. */
  readonly order: Uint32Array;
  /** Shape [clauses]: the edge that leads up from each clause. */
  readonly parentEdges: Int32Array;
  readonly roots: Int32Array;
}

/** The graph as a forest, or nothing if it has a cycle. */
export async function asForest(graph: FactorGraph, pace: Pace): Promise<Forest | undefined> {
  const { variables, offsets, literals } = graph;
  if (literals.length >= variables + graph.clauses && literals.length > 0) return undefined;
  const occurrences = await listOccurrences(graph, pace);
  const order = new Uint32Array(graph.clauses);
  const parentEdges = new Int32Array(graph.clauses).fill(-1);
  const reached = new Uint8Array(variables);
  const roots = new IntList();
  const stack: number[] = [];
  let [ordered, visited] = [0, 0];
  for (let root = 0; root < variables; root++) {
    if (reached[root]) continue;
    reached[root] = 1;
    roots.push(root);
    for (let variable: number | undefined = root; variable !== undefined; variable = stack.pop()) {
      if (++visited % RANGE_SIZE === 0) await pace.yield();
      for (let at = occurrences.offsets[2 * variable]; at < occurrences.offsets[2 * variable + 2]; at++) {
        const clause = occurrences.clauses[at];
        if (parentEdges[clause] >= 0) continue;
        order[ordered++] = clause;
        for (let edge = offsets[clause]; edge < offsets[clause + 1]; edge++) {
          const other = literals[edge] >> 1;
          if (other === variable) parentEdges[clause] = edge;
          else if (reached[other]) return undefined;
          else {
            reached[other] = 1;
            stack.push(other);
          }
        }
      }
    }
  }
  return { order: order.subarray(0, ordered), parentEdges, roots: roots.view() };
}

/** The clauses from the leaves to the roots, and back. Updating them in this order makes every message exact. */
export function inwardAndOutward({ order }: Forest): Uint32Array {
  const both = new Uint32Array(2 * order.length);
  both.set(order.toReversed());
  both.set(order, order.length);
  return both;
}
