// Moves all messages between a caller's array, in the formula's order, and the kernels' strips. The array is copied
// whole to or from EXCHANGE, and the threads do the reordering.
import { assert } from "../../base/assert.js";
import * as map from "../../generated/formula-map.js";
import type { Floats } from "../engine.js";
import { fromEtas, toEtas } from "../etas.js";
import type { Layout } from "./layout.js";

/**
 * Returns a view of EXCHANGE, and tells the kernels what it holds. For a Float32Array it holds η itself, so that a
 * plain copy serves. For a Float64Array it holds 1 − η, since an η near 1 would lose its precision as an f32.
 */
function exchangeFor(layout: Layout, etas: Floats): Float32Array {
  const { threads } = layout;
  assert(threads.get(map.EXCHANGE) !== 0, "only an engine for stepping exchanges messages");
  assert(threads.get(map.ANY_LOCKED) === 0, "messages are exchanged only while no clause is dropped");
  threads.set(map.EXCHANGING_ETAS, Number(etas instanceof Float32Array));
  return layout.floatsAt(map.EXCHANGE, etas.length);
}

export async function exportEtas(layout: Layout, into: Floats): Promise<void> {
  const exchange = exchangeFor(layout, into);
  await layout.pass(map.TASK_LEND, map.TASK_EXPORT);
  if (into instanceof Float32Array) into.set(exchange);
  else toEtas(exchange, into);
}

/** Sets all messages. Returns false, and changes nothing, if some η is a value that the rule cannot send. */
export async function importEtas(layout: Layout, etas: Floats, discrete: boolean): Promise<boolean> {
  const { threads } = layout;
  const exchange = exchangeFor(layout, etas);
  if (etas instanceof Float32Array) {
    exchange.set(etas);
    threads.set(map.REJECTED, 0);
    await layout.run(map.TASK_CHECK_ETAS, Math.ceil(etas.length / map.ETAS_PER_ITEM));
    if (threads.get(map.REJECTED)) return false;
  } else if (!fromEtas(etas, discrete, exchange)) return false;
  await layout.pass(map.TASK_KEEP, map.TASK_IMPORT);
  return true;
}
