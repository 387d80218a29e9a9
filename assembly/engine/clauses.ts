// A tile's side of a sweep: each edge's new 1 − η = 1 − ∏δ, over the other edges of its clause. Four clauses go at a
// time, one in each lane. All cells of those clauses are read before any is written. index.ts explains tiles and cells.
import * as map from "../../src/generated/formula-map";
import { either, gatherCells, scatterCells } from "./lanes";
import { endOf } from "./layout";

/** The edge at `at` in a clause of `length` literals, and the same edge of the next three clauses. */
function read(at: usize, length: u32): v128 {
  return inline.always(gatherCells(at, at + 4 * length, at + 8 * length, at + 12 * length));
}

function write(at: usize, length: u32, messages: v128): void {
  inline.always(scatterCells(at, at + 4 * length, at + 8 * length, at + 12 * length, messages));
}

/** Writes an edge's message from the edges `before` and `after` it, and returns `after` with the edge's `own` added. */
function writeBetween(at: usize, length: u32, before: v128, own: v128, after: v128): v128 {
  inline.always(write(at, length, inline.always(either(before, after))));
  return inline.always(either(after, own));
}

/**
 * Sweeps a tile's first `count` clauses, a multiple of four, with everything in registers. That is twice as fast as the
 * loops of `sweepTile`. `length` must be a constant from 3 to 7, and the caller must inline this.
 */
function sweepUnrolled(tile: usize, count: u32, length: u32): void {
  let softness: usize = load<u32>(tile + map.SOFTNESS);
  let at: usize = load<u32>(tile + map.POSITIONS);
  for (const end = at + 4 * length * count; at < end; at += 16 * length) {
    const a = inline.always(read(at, length));
    const b = inline.always(read(at + 4, length));
    const c = inline.always(read(at + 8, length));
    const d = length > 3 ? inline.always(read(at + 12, length)) : a;
    const e = length > 4 ? inline.always(read(at + 16, length)) : a;
    const f = length > 5 ? inline.always(read(at + 20, length)) : a;
    const g = length > 6 ? inline.always(read(at + 24, length)) : a;
    const toB = inline.always(either(a, b));
    const toC = inline.always(either(toB, c));
    const toD = inline.always(either(toC, d));
    const toE = inline.always(either(toD, e));
    const beforeLast =
      length == 3
        ? toB
        : length == 4
          ? toC
          : length == 5
            ? toD
            : length == 6
              ? toE
              : inline.always(either(toE, f));
    const last = length == 3 ? c : length == 4 ? d : length == 5 ? e : length == 6 ? f : g;
    let after = last;
    if (softness == 0) inline.always(write(at + 4 * length - 4, length, beforeLast));
    else {
      after = inline.always(writeBetween(at + 4 * length - 4, length, beforeLast, last, v128.load(softness)));
      softness += 16;
    }
    if (length > 6) after = inline.always(writeBetween(at + 20, length, toE, f, after));
    if (length > 5) after = inline.always(writeBetween(at + 16, length, toD, e, after));
    if (length > 4) after = inline.always(writeBetween(at + 12, length, toC, d, after));
    if (length > 3) after = inline.always(writeBetween(at + 8, length, toB, c, after));
    after = inline.always(writeBetween(at + 4, length, a, b, after));
    inline.always(write(at, length, after));
    store<f32>(tile + map.FALSE_CELL, 0);
  }
}

// Each length has a function of its own, so that V8 compiles only the lengths that a formula has.
function sweep3(tile: usize, count: u32): void {
  inline.always(sweepUnrolled(tile, count, 3));
}
function sweep4(tile: usize, count: u32): void {
  inline.always(sweepUnrolled(tile, count, 4));
}
function sweep5(tile: usize, count: u32): void {
  inline.always(sweepUnrolled(tile, count, 5));
}
function sweep6(tile: usize, count: u32): void {
  inline.always(sweepUnrolled(tile, count, 6));
}
function sweep7(tile: usize, count: u32): void {
  inline.always(sweepUnrolled(tile, count, 7));
}

/** Sweeps a tile's clauses in fours, if their length is unrolled. Returns how many clauses have been swept. */
function sweepShort(tile: usize): u32 {
  const count = load<u32>(tile + map.CLAUSE_COUNT) & ~3;
  const length = load<u32>(tile + map.LENGTH);
  if (length == 3) sweep3(tile, count);
  else if (length == 4) sweep4(tile, count);
  else if (length == 5) sweep5(tile, count);
  else if (length == 6) sweep6(tile, count);
  else if (length == 7) sweep7(tile, count);
  else return 0;
  return count;
}

/** The ε of the four clauses from `first`. Where fewer are left, the last clause fills the other lanes too. */
export function softnessOf(tile: usize, first: u32): v128 {
  const softness = load<u32>(tile + map.SOFTNESS);
  if (softness == 0) return f32x4.splat(0);
  const last = load<u32>(tile + map.CLAUSE_COUNT) - 1;
  const inside = i32x4.le_s(i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)), i32x4.splat(last));
  return v128.bitselect(v128.load(softness + 4 * first), v128.load_splat<f32>(softness + 4 * last), inside);
}

export function sweepTile(tile: usize): void {
  const positions: usize = load<u32>(tile + map.POSITIONS);
  const count = load<u32>(tile + map.CLAUSE_COUNT);
  const stride: usize = 4 * load<u32>(tile + map.LENGTH);
  const rows: usize = load<u32>(tile + map.ROWS);
  const last = endOf(tile) - stride;
  for (let first = sweepShort(tile); first < count; first += 4) {
    // Where fewer than four clauses are left, the last clause is updated in several lanes alike.
    const a = positions + first * stride;
    const b = min(last, a + stride);
    const c = min(last, b + stride);
    const d = min(last, c + stride);
    let before = inline.always(softnessOf(tile, first));
    let at: usize = 0;
    for (; at < stride; at += 4) {
      const canSatisfy = inline.always(gatherCells(a + at, b + at, c + at, d + at));
      v128.store(rows + 8 * at, before);
      v128.store(rows + 8 * at, canSatisfy, 16);
      before = inline.always(either(before, canSatisfy));
    }
    let after = f32x4.splat(0);
    while (at > 0) {
      at -= 4;
      const message = inline.always(either(v128.load(rows + 8 * at), after));
      inline.always(scatterCells(a + at, b + at, c + at, d + at, message));
      after = inline.always(either(after, v128.load(rows + 8 * at, 16)));
    }
    store<f32>(tile + map.FALSE_CELL, 0);
  }
}
