// The cpu engine's kernels for colouring. scripts/layouts/coloring.ts describes the memory.
import * as map from "../../src/generated/coloring-map";
import { claim, complete, postedTask, recordAt } from "../threads";
import { updateBeliefs } from "./beliefs";
import { reinforce } from "./priors";
import { surveyBySubsets } from "./subsets";
import { survey } from "./surveys";

export { awaitTask, isDone, post, postings } from "../threads";

/** Vertices are taken in blocks of this many, whose incoming messages fit in the nearest cache. */
const BLOCK = 32;
const VECTOR_BYTES: u32 = 16;

/** Reads a word of each incoming message. In a loop with nothing else to do, many cache misses overlap. */
function prefetch(scratch: usize, first: u32, end: u32): void {
  const offsets = load<u32>(map.OFFSETS);
  const replies = load<u32>(map.REPLIES);
  const source = load<u32>(map.SOURCE);
  const last = replies + 4 * load<u32>(offsets + 4 * end);
  let words: u32 = 0;
  for (let at = replies + 4 * load<u32>(offsets + 4 * first); at < last; at += 4)
    words ^= load<u32>(source + load<u32>(at));
  store<u32>(scratch, words);
}

/** Does one item of the posted task, if any is left. An item is a piece, counted from FIRST_PIECE. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  const piece = load<u32>(map.FIRST_PIECE) + map.PIECE_BYTES * item;
  const scratch = load<u32>(recordAt(thread) + map.SCRATCH);
  const task = postedTask();
  for (let first = load<u32>(piece + map.FIRST); first < load<u32>(piece + map.END); first += BLOCK) {
    const end = min(first + BLOCK, load<u32>(piece + map.END));
    prefetch(scratch, first, end);
    if (task == map.TASK_REINFORCE_BELIEFS || task == map.TASK_REINFORCE_SURVEYS) reinforce(first, end);
    if (task == map.TASK_REINFORCE_BELIEFS) updateBeliefs(piece, scratch, first, end);
    else if (load<u32>(map.MESSAGE_BYTES) > VECTOR_BYTES) surveyBySubsets(piece, scratch, first, end, task);
    // A sweep is inlined apart from a measurement, whose calls would keep the vectors out of registers.
    else if (task == map.TASK_SURVEY) inline.always(survey(piece, first, end, map.TASK_SURVEY));
    else if (task == map.TASK_REINFORCE_SURVEYS)
      inline.always(survey(piece, first, end, map.TASK_REINFORCE_SURVEYS));
    else survey(piece, first, end, task);
  }
  complete(thread);
  return true;
}
