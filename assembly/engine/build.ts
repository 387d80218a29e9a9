// Builds the strips: a counting sort of the edges by block and round, which keeps the order of their clauses.
import * as map from "../../src/generated/formula-map";
import { cellsOf, endOf, literalsOf, stripAt, tileAt } from "./layout";

function countsOf(tile: u32): usize {
  return load<u32>(map.TILE_COUNTS) + 4 * tile * load<u32>(map.BLOCK_COUNT);
}

function startOf(round: u32): u32 {
  return load<u32>(load<u32>(map.ROUND_STARTS) + 4 * round);
}

export function countEdges(tile: u32): void {
  const counts = countsOf(tile);
  const shift = load<u32>(map.BLOCK_SHIFT) + 1;
  memory.fill(counts, 0, 4 * load<u32>(map.BLOCK_COUNT));
  for (
    let at: usize = load<u32>(tileAt(tile) + map.POSITIONS), end = endOf(tileAt(tile));
    at < end;
    at += 4
  ) {
    const count = counts + 4 * (load<u32>(at) >> shift);
    store<u32>(count, load<u32>(count) + 1);
  }
}

export function sumEdges(block: u32): void {
  for (let round: u32 = 0; round < load<u32>(map.ROUND_COUNT); round++) {
    let before: u32 = 0;
    for (let tile = startOf(round), end = startOf(round + 1); tile < end; tile++) {
      const place = countsOf(tile) + 4 * block;
      const count = load<u32>(place);
      store<u32>(place, before);
      before += count;
    }
    store<u32>(stripAt(block, round) + map.EDGE_COUNT, before);
  }
}

/**
 * Puts a tile's edges into their strips. `cursors` gets, for each block, the address of the tile's next cell and of its
 * next entry in LITERALS.
 */
export function placeEdges(tile: u32, cursors: usize): void {
  for (let block: u32 = 0; block < load<u32>(map.BLOCK_COUNT); block++) {
    const before = load<u32>(countsOf(tile) + 4 * block);
    store<u32>(cursors + 8 * block, cellsOf(block) + 4 * before);
    store<u32>(cursors + 8 * block, literalsOf(stripAt(block, load<u32>(map.ROUND))) + 2 * before, 4);
  }
  const shift = load<u32>(map.BLOCK_SHIFT) + 1;
  const withinBlock = (1 << shift) - 1;
  for (
    let at: usize = load<u32>(tileAt(tile) + map.POSITIONS), end = endOf(tileAt(tile));
    at < end;
    at += 4
  ) {
    const literal = load<u32>(at);
    const cursor = cursors + 8 * (literal >> shift);
    const addresses = load<u64>(cursor);
    store<u64>(cursor, addresses + (((<u64>2) << 32) | 4));
    store<u32>(at, <u32>addresses);
    store<u16>(<u32>(addresses >> 32), literal & withinBlock);
  }
}
