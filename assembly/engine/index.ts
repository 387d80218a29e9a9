// The cpu engine's kernels, in AssemblyScript. Their layout is that of propagation blocking (Beamer, Asanović and
// Patterson), which turns a sweep's random accesses into streams.
//
// The variables are cut into BLOCKS that fit in a core's cache. The clauses are cut into TILES of one length, which are
// dealt out to a few ROUNDS. The edges that one block has in one round are a STRIP, in the order of their clauses, and
// the strips hold the messages. Blocks and tiles talk through CELLS, one word for each edge of the present round:
//
//   1. Each block streams its strip, and writes to each cell what the variable tells the clause.
//   2. Each tile reads its clauses' cells, and writes the new messages over them.
//   3. Each block streams its strip again, stores the messages, and multiplies them into its products.
//
// Step 3 of one round and step 1 of the next are one task. No two items of a task write the same word, and every sum
// is kept by block or by tile, so neither the work nor any bit of a result depends on the threads.
import * as map from "../../src/generated/formula-map";
import { claim, complete, postedTask, recordAt } from "../threads";
import { countEdges, placeEdges, sumEdges } from "./build";
import { sweepTile } from "./clauses";
import { dropClauses, dropEdges, followEdges, lock, markEdges, spread } from "./dropping";
import { checkEtas, drawMessages, exportMessages, importMessages, keep, lend } from "./exchange";
import { measureBlock, measureTile } from "./free-entropy";
import { tileAt } from "./layout";
import { choose, countTies, rank, sumRanks } from "./selection";
import { multiplyBlock, sweepBlock } from "./sweep";
import { weigh } from "./variables";

export { awaitTask, isDone, post, postings } from "../threads";

function run(task: u32, item: u32, thread: usize): void {
  const scratch = load<u32>(thread + map.SCRATCH);
  if (task == map.TASK_SWEEP_BLOCK) sweepBlock(item, scratch);
  else if (task == map.TASK_SWEEP_TILE) sweepTile(tileAt(item));
  else if (task == map.TASK_MEASURE_BLOCK) measureBlock(item, scratch);
  else if (task == map.TASK_MEASURE_TILE) measureTile(tileAt(item));
  else if (task == map.TASK_RANK) rank(item, load<u32>(thread + map.OWN_HISTOGRAM));
  else if (task == map.TASK_SUM_RANKS) sumRanks(item);
  else if (task == map.TASK_COUNT_TIES) countTies(item);
  else if (task == map.TASK_CHOOSE) choose(item, scratch);
  else if (task == map.TASK_MULTIPLY) multiplyBlock(item);
  else if (task == map.TASK_WEIGH) weigh(item);
  else if (task == map.TASK_LOCK) lock(item);
  else if (task == map.TASK_SPREAD) spread(item);
  else if (task == map.TASK_MARK_EDGES) markEdges(item);
  else if (task == map.TASK_DROP_CLAUSES) dropClauses(tileAt(item));
  else if (task == map.TASK_DROP_EDGES) dropEdges(item);
  else if (task == map.TASK_FOLLOW_EDGES) followEdges(tileAt(item));
  else if (task == map.TASK_COUNT_EDGES) countEdges(item);
  else if (task == map.TASK_SUM_EDGES) sumEdges(item);
  else if (task == map.TASK_PLACE_EDGES) placeEdges(item, scratch);
  else if (task == map.TASK_DRAW) drawMessages(tileAt(item));
  else if (task == map.TASK_IMPORT) importMessages(tileAt(item));
  else if (task == map.TASK_KEEP) keep(item);
  else if (task == map.TASK_LEND) lend(item);
  else if (task == map.TASK_EXPORT) exportMessages(tileAt(item));
  else if (task == map.TASK_CHECK_ETAS) checkEtas(item);
  else unreachable();
}

/** Does one item of the posted task, if any is left. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  run(postedTask(), item, recordAt(thread));
  complete(thread);
  return true;
}

/**
 * Makes a whole pass on the host alone, in the order of `Layout.pass`. A small formula's tasks take less time than
 * posting them would.
 */
export function passAlone(blockTask: u32, tileTask: u32, blocks: u32, rounds: u32): void {
  const starts = load<u32>(map.ROUND_STARTS);
  for (let round: u32 = 0; ; round++) {
    store<u32>(map.ROUND, round);
    for (let block: u32 = 0; block < blocks; block++) run(blockTask, block, recordAt(0));
    if (round == rounds) return;
    for (let tile = load<u32>(starts + 4 * round); tile < load<u32>(starts + 4 * round, 4); tile++)
      run(tileTask, tile, recordAt(0));
  }
}
