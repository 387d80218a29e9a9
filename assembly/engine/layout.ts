// Where the parts of a block, a strip and a tile lie in memory. Functions take a block by its number, and a strip or a
// tile by its address. index.ts explains those three words.
import { MESSAGE_FLOOR, RULE_WARNINGS, STORED_WARNING } from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";

export function blockAt(block: u32): usize {
  return load<u32>(map.BLOCKS) + block * map.BLOCK_BYTES;
}

/** A block's part of the array in a header field, which has `bytes` for each slot. */
export function slotsOf(block: u32, field: usize, bytes: u32): usize {
  return load<u32>(field) + (block << load<u32>(map.BLOCK_SHIFT)) * bytes;
}

export function liveIn(block: u32): u32 {
  return load<u32>(blockAt(block) + map.LIVE);
}

export function cellsOf(block: u32): usize {
  return load<u32>(blockAt(block) + map.BLOCK_CELLS);
}

/** Rounds up to whole vectors of four lanes. */
export function padded(count: u32): u32 {
  return (count + 3) & ~3;
}

export function stripAt(block: u32, round: u32): usize {
  return load<u32>(map.STRIPS) + (block * load<u32>(map.ROUND_COUNT) + round) * map.STRIP_BYTES;
}

export function edgesIn(strip: usize): u32 {
  return load<u32>(strip + map.EDGE_COUNT);
}

export function messagesOf(strip: usize): usize {
  return load<u32>(map.MESSAGES) + 4 * load<u32>(strip + map.FIRST_PLACE);
}

export function literalsOf(strip: usize): usize {
  return load<u32>(map.LITERALS) + 2 * load<u32>(strip + map.FIRST_PLACE);
}

/** A strip is padded to a multiple of so many edges, which one turn of a sweep's loops takes. */
export const TURN: u32 = 8;

/** Sets the padding after a strip's `count` messages or cells to 1, which changes no product. */
export function padWithOnes(words: usize, count: u32): void {
  for (let edge = count; edge % TURN != 0; edge++) store<f32>(words + 4 * edge, 1);
}

export function padStrip(strip: usize): void {
  padWithOnes(messagesOf(strip), edgesIn(strip));
  for (let edge = edgesIn(strip); edge % TURN != 0; edge++) store<u16>(literalsOf(strip) + 2 * edge, 0);
}

export function tileAt(tile: u32): usize {
  return load<u32>(map.TILES) + tile * map.TILE_BYTES;
}

/** The end of a tile's POSITIONS. */
export function endOf(tile: usize): usize {
  const edges = load<u32>(tile + map.LENGTH) * load<u32>(tile + map.CLAUSE_COUNT);
  return load<u32>(tile + map.POSITIONS) + 4 * edges;
}

export function leastMessage(): f32 {
  return load<u32>(map.RULE) == RULE_WARNINGS ? <f32>STORED_WARNING : <f32>MESSAGE_FLOOR;
}
