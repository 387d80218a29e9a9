// The host's side of assembly/engine/selection.ts: from the histogram of ranks to the cut-offs.
import { RANK_BINS } from "../../generated/constants.js";
import * as map from "../../generated/formula-map.js";
import type { Layout } from "./layout.js";

/**
 * Finds the bin, from `firstBin` on, that holds the last of the first `count` variables, and puts it in `field`.
 * Returns how many of those variables lie in that bin.
 */
function cutOff(layout: Layout, count: number, firstBin: number, field: number): number {
  const histogram = layout.wordsAt(map.HISTOGRAM, 2 * RANK_BINS);
  let bin = firstBin;
  let left = count;
  while (bin < firstBin + RANK_BINS - 1 && histogram[bin] < left) left -= histogram[bin++];
  layout.threads.set(field, bin);
  return left;
}

/** Lets the first blocks take `count` of the ties that they have counted in `field`, so that ties go by number. */
function shareTies(layout: Layout, count: number, field: number): void {
  const { threads } = layout;
  for (let block = 0, left = count; block < layout.blocks; block++) {
    const ties = Math.min(left, threads.get(layout.blockAt(block) + field));
    threads.set(layout.blockAt(block) + field, ties);
    left -= ties;
  }
}

/** Fixes the `fix` strongest free variables, and releases the `release` least supported. */
export async function chooseVariables(layout: Layout, fix: number, release: number): Promise<void> {
  await layout.onBlocks(map.TASK_RANK);
  await layout.run(map.TASK_SUM_RANKS, (2 * RANK_BINS) / map.BINS_PER_ITEM);
  const fixTies = cutOff(layout, fix, 0, map.FIX_BIN);
  const releaseTies = cutOff(layout, release, RANK_BINS, map.RELEASE_BIN);
  await layout.onBlocks(map.TASK_COUNT_TIES);
  shareTies(layout, fixTies, map.FIX_TIES);
  shareTies(layout, releaseTies, map.RELEASE_TIES);
  await layout.onBlocks(map.TASK_CHOOSE);
}
