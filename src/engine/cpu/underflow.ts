// A variable with very many clauses, or under strong reinforcement, can have two products that are too small for f32.
// Only their ratio matters then. The host finds such variables after a sweep, recomputes their products in logarithms,
// and scales each pair up.
import { assert } from "../../base/assert.js";
import { TINY } from "../../generated/constants.js";
import * as map from "../../generated/formula-map.js";
import { logFactorOf } from "../../problem/cnf/factor-graph.js";
import type { Layout } from "./layout.js";
import type { LiveVariables } from "./live-variables.js";

/** A variable whose two products are both below this is about to lose their ratio to f32 underflow. */
const RESCALE_BELOW = 1e-18;

/**
 * The logarithm of each product of a block's `wanted` variables, from the messages and the fields. The arrays count
 * from the block's first slot. Near the end of a reinforcement, this runs after every sweep.
 */
function logProducts(
  layout: Layout,
  live: LiveVariables,
  block: number,
  wanted: Uint8Array,
  fields?: Float64Array,
): Float64Array {
  const logs = new Float64Array(2 * wanted.length);
  for (let round = 0; round < layout.rounds; round++) {
    const { literals, messages } = layout.strip(block, round);
    for (let edge = 0; edge < literals.length; edge++)
      if (wanted[literals[edge] >> 1]) logs[literals[edge]] += Math.log(messages[edge]);
  }
  const [first] = live.slotsOf(block);
  for (let literal = 0; fields && literal < logs.length; literal++)
    logs[literal] += logFactorOf(fields, 2 * live.variableAt(first + (literal >> 1)) + (literal & 1));
  return logs;
}

/**
 * Recomputes the products of the variables below RESCALE_BELOW, such as hubs, in f64 logarithms, and scales each pair up so that
 * the larger is RESCALE_BELOW. So far down, every built-in rule depends on the ratio alone. Returns, for the slot of each
 * such variable, ln(true product / stored product), which the free entropy needs.
 */
export function rescaleProducts(
  layout: Layout,
  live: LiveVariables,
  fields: () => Float64Array | undefined,
): Map<number, number> {
  const scales = new Map<number, number>();
  layout.results(map.LEAST_PRODUCT).forEach((least, block) => {
    if (least >= RESCALE_BELOW) return;
    const [first, end] = live.slotsOf(block);
    const products = layout.floatsAt(map.PRODUCTS, 2 * end).subarray(2 * first);
    const underflows = new Uint8Array(end - first);
    for (let slot = 0; slot < underflows.length; slot++)
      underflows[slot] = +(products[2 * slot] < RESCALE_BELOW && products[2 * slot + 1] < RESCALE_BELOW);
    const logs = logProducts(layout, live, block, underflows, fields());
    for (let literal = 0; literal < logs.length; literal += 2) {
      if (!underflows[literal >> 1]) continue;
      const scale = Math.max(logs[literal], logs[literal + 1]) - Math.log(RESCALE_BELOW);
      products[literal] = Math.exp(logs[literal] - scale);
      products[literal + 1] = Math.exp(logs[literal + 1] - scale);
      scales.set(first + (literal >> 1), scale);
    }
  });
  return scales;
}

/** Asserts that each live literal's product, with its entry in `scales`, is the product of its messages and its field. */
export function checkProducts(
  layout: Layout,
  live: LiveVariables,
  scales: ReadonlyMap<number, number>,
  fields?: Float64Array,
): void {
  const products = layout.floatsAt(map.PRODUCTS, 2 * live.variables);
  for (let block = 0; block < layout.blocks; block++) {
    const [first, end] = live.slotsOf(block);
    logProducts(layout, live, block, new Uint8Array(end - first).fill(1), fields).forEach((log, literal) => {
      const expected = Math.exp(log - (scales.get(first + (literal >> 1)) ?? 0));
      assert(
        Math.abs(products[2 * first + literal] - expected) <= 1e-3 * expected + TINY,
        "a literal's product is that of its messages",
      );
    });
  }
}
