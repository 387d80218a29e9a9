// Moves messages between the strips and the formula's order, through the cells: random messages at the start, and those
// of EXCHANGE for stepping. src/engine/cpu/exchange.ts is the host's side.
import { RULE_WARNINGS, STORED_WARNING } from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";
import { cellsOf, edgesIn, endOf, leastMessage, messagesOf, padStrip, stripAt } from "./layout";

/** The stored message that stands for η = 1. */
function certainMessage(): f32 {
  return load<u32>(map.RULE) == RULE_WARNINGS ? <f32>STORED_WARNING : 0;
}

/** A stored message is `offset() + slope()·x`, where x is the number in its cell. Both are exact in f32. */
function offset(): f32 {
  return load<u32>(map.EXCHANGING_ETAS) != 0 ? 1 : certainMessage();
}

function slope(): f32 {
  return load<u32>(map.EXCHANGING_ETAS) != 0 ? certainMessage() - 1 : 1 - certainMessage();
}

export function lend(block: u32): void {
  if (load<u32>(map.ROUND) == load<u32>(map.ROUND_COUNT)) return;
  const strip = stripAt(block, load<u32>(map.ROUND));
  const scale = f32x4.splat(1 / slope());
  const shift = f32x4.splat(offset() / slope());
  let cells = cellsOf(block);
  for (let at = messagesOf(strip), end = at + 4 * edgesIn(strip); at < end; at += 16, cells += 16)
    v128.store(cells, f32x4.sub(f32x4.mul(v128.load(at), scale), shift));
}

export function keep(block: u32): void {
  if (load<u32>(map.ROUND) == 0) return;
  const strip = stripAt(block, load<u32>(map.ROUND) - 1);
  const count = edgesIn(strip);
  const scale = f32x4.splat(slope());
  const shift = f32x4.splat(offset());
  const floor = f32x4.splat(leastMessage());
  let cells = cellsOf(block);
  for (let at = messagesOf(strip), end = at + 4 * count; at < end; at += 16, cells += 16)
    v128.store(at, f32x4.pmax(f32x4.add(shift, f32x4.mul(v128.load(cells), scale)), floor));
  padStrip(strip);
}

/** How many bytes of a tile's POSITIONS at a time belong to edges that follow each other in the factor graph. */
function runBytes(tile: usize): usize {
  if (load<u32>(tile + map.FIRST_EDGES) != 0) return 4 * load<u32>(tile + map.LENGTH);
  return endOf(tile) - load<u32>(tile + map.POSITIONS);
}

function firstEdgeOf(tile: usize, run: u32): u32 {
  const firstEdges = load<u32>(tile + map.FIRST_EDGES);
  return firstEdges == 0 ? load<u32>(tile + map.FIRST_EDGE) : load<u32>(firstEdges + 4 * run);
}

export function exportMessages(tile: usize): void {
  const bytes = runBytes(tile);
  for (let at: usize = load<u32>(tile + map.POSITIONS), end = endOf(tile), run: u32 = 0; at < end; run++) {
    let entry = load<u32>(map.EXCHANGE) + 4 * inline.always(firstEdgeOf(tile, run));
    for (const next = at + bytes; at < next; at += 4, entry += 4) store<u32>(entry, load<u32>(load<u32>(at)));
  }
}

export function importMessages(tile: usize): void {
  const bytes = runBytes(tile);
  for (let at: usize = load<u32>(tile + map.POSITIONS), end = endOf(tile), run: u32 = 0; at < end; run++) {
    let entry = load<u32>(map.EXCHANGE) + 4 * inline.always(firstEdgeOf(tile, run));
    for (const next = at + bytes; at < next; at += 4, entry += 4) store<u32>(load<u32>(at), load<u32>(entry));
  }
}

/** Mixes the bits of a word, as `mix` of src/base/random.ts does. */
function mix(word: u32): u32 {
  let x = (word ^ (word >> 16)) * 0x85ebca6b;
  x = (x ^ (x >> 13)) * 0xc2b2ae35;
  return x ^ (x >> 16);
}

/** Draws each 1 − η as `startingMessages` does. */
export function drawMessages(tile: usize): void {
  const bytes = runBytes(tile);
  const warnings = load<u32>(map.RULE) == RULE_WARNINGS;
  const scale = <f32>1 / <f32>(1 << min(30, max(0, load<i32>(tile + map.LENGTH) - 3)));
  for (let at: usize = load<u32>(tile + map.POSITIONS), end = endOf(tile), run: u32 = 0; at < end; run++) {
    let word = load<u32>(map.SEED) + inline.always(firstEdgeOf(tile, run));
    for (const next = at + bytes; at < next; at += 4, word++) {
      const bits = inline.always(mix(word)) >> 16;
      const eta = <f32>(<i32>(65535 - bits)) * <f32>(1.0 / 65536);
      store<f32>(load<u32>(at), warnings ? <f32>(<i32>(bits >> 15)) : 1 - eta * scale);
    }
  }
}

/** Sets REJECTED if an item's run of EXCHANGE holds an η that the rule cannot send. */
export function checkEtas(item: u32): void {
  const exchange = load<u32>(map.EXCHANGE);
  const end = min(load<u32>(map.EDGES), (item + 1) * map.ETAS_PER_ITEM);
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  // η(1 − η) is negative or NaN outside [0, 1], and 0 for a warning or its absence. The entries past EDGES are 0.
  const most = f32x4.splat(load<u32>(map.RULE) == RULE_WARNINGS ? 0 : 1);
  let valid = i32x4.splat(-1);
  for (let edge = item * map.ETAS_PER_ITEM; edge < end; edge += 4) {
    const etas = v128.load(exchange + 4 * edge);
    const spread = f32x4.mul(etas, f32x4.sub(one, etas));
    valid = v128.and(valid, v128.and(f32x4.ge(spread, zero), f32x4.le(spread, most)));
  }
  if (!i32x4.all_true(valid)) store<u32>(map.REJECTED, 1);
}
