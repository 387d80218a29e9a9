// Takes the well-supported fixed variables out of their blocks, with all their edges and the clauses that they satisfy.
// What is left moves up within its block, strip or tile, in order. Whether an entry stays is unpredictable, so every
// entry is copied, and the next overwrites it if it is dropped. That is cheaper than a branch.
import * as map from "../../src/generated/formula-map";
import {
  blockAt,
  cellsOf,
  edgesIn,
  endOf,
  literalsOf,
  liveIn,
  messagesOf,
  padded,
  padStrip,
  slotsOf,
  stripAt,
} from "./layout";

/**
 * Flags beside a literal's new number, in TABLE and in the cells: one says that its edge is dropped, and one that its
 * whole clause is.
 */
const GOES_BIT = 16;
const SATISFIES_BIT = 17;
const TRUE = 1;

/**
 * Takes a block's well-supported variables out of their slots. Leaves each literal's new number in the block's part of
 * TABLE, for `markEdges`.
 */
export function lock(block: u32): void {
  const values = slotsOf(block, map.VALUES, 4);
  const biases = slotsOf(block, map.BIASES, 4);
  const products = slotsOf(block, map.PRODUCTS, 8);
  const origins = slotsOf(block, map.ORIGINS, 2);
  const lockedValues = slotsOf(block, map.LOCKED_VALUES, 1);
  const numbers = slotsOf(block, map.TABLE, 16);
  const least = load<f32>(map.SUPPORT);
  const moved = load<u32>(map.ANY_LOCKED) != 0;
  let kept: u32 = 0;
  for (let slot: u32 = 0, count = liveIn(block); slot < count; slot++) {
    const value = load<u32>(values + 4 * slot);
    const bias = load<u32>(biases + 4 * slot);
    const origin = moved ? <u32>load<u16>(origins + 2 * slot) : slot;
    const locked = (<u32>(value != 0)) & (<u32>(reinterpret<f32>(bias ^ ((value >> 1) << 31)) >= least));
    store<u8>(lockedValues + origin, value);
    store<u16>(origins + 2 * kept, origin);
    store<u32>(values + 4 * kept, value);
    store<u32>(biases + 4 * kept, bias);
    store<u64>(products + 8 * kept, load<u64>(products + 8 * slot));
    const number = (2 * kept) | (locked << GOES_BIT);
    store<u32>(numbers + 8 * slot, number | ((locked & value) << SATISFIES_BIT));
    store<u32>(numbers + 8 * slot, (number + 1) | ((locked & (value >> 1)) << SATISFIES_BIT), 4);
    kept += 1 - locked;
  }
  store<u32>(blockAt(block) + map.LIVE, kept);
  for (let slot = kept; slot < padded(kept); slot++) {
    store<u32>(values + 4 * slot, TRUE);
    store<f32>(products + 8 * slot, 1);
    store<f32>(products + 8 * slot, 1, 4);
  }
}

/** Writes a block's values and biases over TABLE, each at its variable's own number. A locked variable's bias is 1 or −1. */
export function spread(block: u32): void {
  const first = block << load<u32>(map.BLOCK_SHIFT);
  const variables = load<u32>(map.VARIABLES);
  const allValues = load<u32>(map.TABLE) + 4 * first;
  const allBiases = allValues + 4 * variables;
  const lockedValues = slotsOf(block, map.LOCKED_VALUES, 1);
  const count = min<u32>(variables - first, 1 << load<u32>(map.BLOCK_SHIFT));
  for (let variable: u32 = 0; variable < count; variable++) {
    const value = <i32>load<u8>(lockedValues + variable);
    store<u32>(allValues + 4 * variable, value);
    store<f32>(allBiases + 4 * variable, 3 - 2 * <f32>value);
  }
  const values = slotsOf(block, map.VALUES, 4);
  const biases = slotsOf(block, map.BIASES, 4);
  const origins = slotsOf(block, map.ORIGINS, 2);
  for (let slot: u32 = 0, live = liveIn(block); slot < live; slot++) {
    const origin = <u32>load<u16>(origins + 2 * slot);
    store<u32>(allValues + 4 * origin, load<u32>(values + 4 * slot));
    store<u32>(allBiases + 4 * origin, load<u32>(biases + 4 * slot));
  }
}

export function markEdges(block: u32): void {
  const numbers = slotsOf(block, map.TABLE, 16);
  const strip = stripAt(block, load<u32>(map.ROUND));
  let cell = cellsOf(block);
  for (let at = literalsOf(strip), end = at + 2 * edgesIn(strip); at < end; at += 2, cell += 4)
    store<u32>(cell, load<u32>(numbers + 4 * <u32>load<u16>(at)));
}

function dropAnyLength(tile: usize): void {
  const stride: usize = 4 * load<u32>(tile + map.LENGTH);
  const softness: usize = load<u32>(tile + map.SOFTNESS);
  let to: usize = load<u32>(tile + map.POSITIONS);
  let kept: u32 = 0;
  for (let from = to, end = endOf(tile), clause: u32 = 0; from < end; from += stride, clause++) {
    let marks: u32 = 0;
    for (let at: usize = 0; at < stride; at += 4) marks |= load<u32>(load<u32>(from + at));
    const satisfied = marks >> SATISFIES_BIT;
    for (let at: usize = 0; at < stride; at += 4) {
      const cell = load<u32>(from + at);
      store<u32>(cell, load<u32>(cell) | (satisfied << GOES_BIT));
      store<u32>(to + at, cell);
    }
    if (softness != 0) store<f32>(softness + 4 * kept, load<f32>(softness + 4 * clause));
    kept += 1 - satisfied;
    to += stride & (satisfied - 1);
  }
  store<u32>(tile + map.CLAUSE_COUNT, kept);
  store<u32>(tile + map.FALSE_CELL, 0);
}

/** Does what `dropAnyLength` does, without its inner loops, for the commonest tile: hard clauses of three literals. */
function dropTriples(tile: usize): void {
  const first: usize = load<u32>(tile + map.POSITIONS);
  let to = first;
  for (let from = first, end = endOf(tile); from < end; from += 12) {
    const a = load<u32>(from);
    const b = load<u32>(from, 4);
    const c = load<u32>(from, 8);
    const markA = load<u32>(a);
    const markB = load<u32>(b);
    const markC = load<u32>(c);
    const satisfied = (markA | markB | markC) >> SATISFIES_BIT;
    store<u32>(a, markA | (satisfied << GOES_BIT));
    store<u32>(b, markB | (satisfied << GOES_BIT));
    store<u32>(c, markC | (satisfied << GOES_BIT));
    store<u32>(to, a);
    store<u32>(to, b, 4);
    store<u32>(to, c, 8);
    to += 12 & (satisfied - 1);
  }
  store<u32>(tile + map.CLAUSE_COUNT, (to - first) / 12);
  store<u32>(tile + map.FALSE_CELL, 0);
}

export function dropClauses(tile: usize): void {
  if (load<u32>(tile + map.LENGTH) == 3 && load<u32>(tile + map.SOFTNESS) == 0) dropTriples(tile);
  else dropAnyLength(tile);
}

/**
 * Removes the dropped edges from a block's strip. Leaves in each cell the address of its edge's new cell, or 0 if the
 * edge has gone.
 */
export function dropEdges(block: u32): void {
  const strip = stripAt(block, load<u32>(map.ROUND));
  const messages = messagesOf(strip);
  const literals = literalsOf(strip);
  const cells = cellsOf(block);
  let kept: u32 = 0;
  for (let edge: u32 = 0, count = edgesIn(strip); edge < count; edge++) {
    const mark = load<u32>(cells + 4 * edge);
    const stays = <u32>(mark >> GOES_BIT == 0);
    store<u16>(literals + 2 * kept, mark);
    store<u32>(messages + 4 * kept, load<u32>(messages + 4 * edge));
    store<u32>(cells + 4 * edge, (cells + 4 * kept) & (0 - stays));
    kept += stays;
  }
  store<u32>(strip + map.EDGE_COUNT, kept);
  padStrip(strip);
}

export function followEdges(tile: usize): void {
  const falseCell = <u32>tile + map.FALSE_CELL;
  for (let at: usize = load<u32>(tile + map.POSITIONS), end = endOf(tile); at < end; at += 4) {
    const cell = load<u32>(load<u32>(at));
    store<u32>(at, cell | (falseCell & (0 - <u32>(cell == 0))));
  }
}
