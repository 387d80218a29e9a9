import type { Layout } from "./layout.js";
import * as map from "./memory-map.js";

/** A variable whose two products are both below this is about to lose their ratio to f32 underflow. */
export const RESCALE_BELOW = 1e-18;

/**
 * Recomputes the products of such variables, such as hubs, in f64 logarithms, and scales each pair up so that
 * the larger is RESCALE_BELOW. So far down, every rule depends on the ratio alone. Returns each such variable's
 * ln(true product / stored product), which the free entropy needs.
 */
export function rescaleProducts(layout: Layout, variables: number): Map<number, number> {
  const products = layout.floatsAt(map.PRODUCTS, 2 * variables);
  const floats = layout.threads.floats;
  const underflows = (literal: number): boolean =>
    products[literal] < RESCALE_BELOW && products[literal ^ 1] < RESCALE_BELOW;
  const logs = new Float64Array(2 * variables);
  layout.forEachEdge((message, literal) => {
    if (underflows(literal)) logs[literal] += Math.log(floats[message]);
  });
  const scales = new Map<number, number>();
  for (let literal = 0; literal < logs.length; literal += 2) {
    if (!underflows(literal)) continue;
    const scale = Math.max(logs[literal], logs[literal + 1]) - Math.log(RESCALE_BELOW);
    products[literal] = Math.exp(logs[literal] - scale);
    products[literal + 1] = Math.exp(logs[literal + 1] - scale);
    scales.set(literal >> 1, scale);
  }
  return scales;
}
