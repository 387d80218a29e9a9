// What all kinds of factor do with an edge: divide its message out of a belief, and damp and store its new message.
// In working space, every cavity and message fills whole vectors.
import { FACTOR_FLOOR } from "../../src/generated/constants";
import * as map from "../../src/generated/factors-map";
import { all, largest, total } from "../vectors";

export function inVectors(size: u32): u32 {
  return 4 * ((size + 3) & ~3);
}

export function slotBytes(size: u32): u32 {
  return size == 2 ? 8 : inVectors(size);
}

/**
 * x ⊕ y: the maximum for max-product, and otherwise the sum. Callers pass a constant for `maximum`, so that inlining
 * leaves no branch.
 */
export function plus(x: v128, y: v128, maximum: bool): v128 {
  return maximum ? f32x4.pmax(x, y) : f32x4.add(x, y);
}

/** x / top, at or above the floor. Raising x first avoids subnormal numbers, which are slow. */
export function scaled(x: v128, top: v128): v128 {
  return f32x4.div(f32x4.pmax(x, f32x4.mul(top, all(<f32>FACTOR_FLOOR))), top);
}

export function damped(target: v128, old: v128): v128 {
  const damping = v128.load_splat<f32>(map.DAMPING);
  return f32x4.add(f32x4.mul(f32x4.sub(all(1), damping), target), f32x4.mul(damping, old));
}

export function changeOf(message: v128, old: v128): v128 {
  return f32x4.div(f32x4.abs(f32x4.sub(message, old)), f32x4.pmax(message, old));
}

/** A mask of the lanes that hold one of `size` values, for the vector at the byte offset `at`. */
export function usedLanes(at: u32, size: u32): v128 {
  return i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(size - at / 4));
}

/**
 * Writes an edge's cavity: its variable's belief with the edge's own message divided out. Unused lanes hold small or
 * repeated weights, which a kernel must leave out.
 */
export function listen(belief: usize, message: usize, size: u32, cavity: usize): void {
  if (size == 2) {
    const both = f32x4.div(v128.load_splat<u64>(belief), v128.load_splat<u64>(message));
    v128.store(cavity, scaled(both, largest(both)));
    return;
  }
  const bytes = inVectors(size);
  let top = all(0);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const lanes = f32x4.div(v128.load(belief + at), v128.load(message + at));
    v128.store(cavity + at, lanes);
    top = f32x4.pmax(top, lanes);
  }
  top = largest(top);
  for (let at: u32 = 0; at < bytes; at += 16) v128.store(cavity + at, scaled(v128.load(cavity + at), top));
}

/** The changes of the piece that this thread is updating. Each thread has its own globals. */
let changes = all(0);
let mostChange = all(0);

export function noteChanges(sum: v128, most: v128): void {
  changes = f32x4.add(changes, sum);
  mostChange = f32x4.pmax(mostChange, most);
}

export function storeChanges(piece: usize): void {
  store<f64>(piece + map.TOTAL_CHANGE, f32x4.extract_lane(total(changes), 0));
  store<f64>(piece + map.MAX_CHANGE, f32x4.extract_lane(largest(mostChange), 0));
  changes = mostChange = all(0);
}

/** Scales the new weights at `fresh`, whose unused lanes must be 0, and moves the message towards them. */
export function send(fresh: usize, size: u32, message: usize): void {
  const bytes = inVectors(size);
  let top = all(0);
  for (let at: u32 = 0; at < bytes; at += 16) top = f32x4.pmax(top, v128.load(fresh + at));
  top = largest(top);
  let sum = all(0);
  let most = all(0);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const old = size == 2 ? v128.load_splat<u64>(message) : v128.load(message + at);
    const lanes = damped(scaled(v128.load(fresh + at), top), old);
    if (size == 2) v128.store_lane<u64>(message, lanes, 0);
    else v128.store(message + at, lanes);
    const change = v128.and(changeOf(lanes, old), usedLanes(at, size));
    sum = f32x4.add(sum, change);
    most = f32x4.pmax(most, change);
  }
  noteChanges(sum, most);
}
