// The cpu engine's kernels for any factor graph. scripts/layouts/factors.ts describes the memory. Factors write only
// their own messages, and variables only their own beliefs, so the result does not depend on the threads.
import * as map from "../../src/generated/factors-map";
import { claim, complete, postedTask, recordAt } from "../threads";
import { updateBeliefs } from "./beliefs";
import { inVectors, listen, send, slotBytes, storeChanges } from "./edges";
import { combinePair, combinePotts, updateBinaryPairs } from "./pairs";
import { combineParity, combineTable } from "./wide-factors";

export { awaitTask, isDone, post, postings } from "../threads";

/** For each factor of a piece: gathers its cavities, combines them by the piece's kernel, and sends the results. */
function updateFactors(piece: usize, cavities: usize, maximum: bool): void {
  const kernel = load<u32>(piece + map.KERNEL);
  const arity = load<u32>(piece + map.ARITY);
  const sizes = load<u32>(piece + map.SIZES);
  let scope = load<u32>(piece + map.SCOPES);
  let messages = load<u32>(piece + map.MESSAGES);
  let weights = load<u32>(piece + map.WEIGHTS);
  for (let left = load<u32>(piece + map.COUNT); left > 0; left--) {
    let fresh = cavities;
    for (let position: u32 = 0, message = messages; position < arity; position++, scope += 4) {
      const size = load<u32>(sizes + 4 * position);
      inline.always(listen(load<u32>(scope), message, size, fresh));
      message += slotBytes(size);
      fresh += inVectors(size);
    }
    if (kernel == map.KERNEL_PAIR) inline.always(combinePair(sizes, weights, cavities, fresh, maximum));
    else if (kernel == map.KERNEL_POTTS)
      inline.always(combinePotts(sizes, weights, cavities, fresh, maximum));
    else if (kernel == map.KERNEL_PARITY)
      inline.always(combineParity(arity, weights, cavities, fresh, maximum));
    else combineTable(arity, sizes, weights, cavities, fresh, maximum);
    for (let position: u32 = 0; position < arity; position++) {
      const size = load<u32>(sizes + 4 * position);
      inline.always(send(fresh, size, messages));
      messages += slotBytes(size);
      fresh += inVectors(size);
    }
    weights += load<u32>(piece + map.WEIGHTS_STRIDE);
  }
}

function updatePiece(piece: usize, scratch: usize, maximum: bool): void {
  if (load<u32>(piece + map.KERNEL) == map.KERNEL_BINARY_PAIR)
    inline.always(updateBinaryPairs(piece, maximum));
  else inline.always(updateFactors(piece, scratch, maximum));
  storeChanges(piece);
}

/** Does one item of the posted task, if any is left. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  const scratch = load<u32>(recordAt(thread) + map.SCRATCH);
  const piece = load<u32>(map.PIECES) + map.PIECE_BYTES * item;
  const cut = load<u32>(map.VARIABLE_CUTS) + 4 * item;
  if (postedTask() == map.TASK_SUM_PRODUCT) inline.always(updatePiece(piece, scratch, false));
  else if (postedTask() == map.TASK_MAX_PRODUCT) inline.always(updatePiece(piece, scratch, true));
  else updateBeliefs(load<u32>(cut), load<u32>(cut, 4), scratch);
  complete(thread);
  return true;
}
