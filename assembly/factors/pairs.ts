// The messages of factors of two variables.
import * as map from "../../src/generated/factors-map";
import { all, inHalves, inPairs } from "../vectors";
import { changeOf, damped, inVectors, noteChanges, plus, scaled, usedLanes } from "./edges";

/**
 * Updates a piece whose factors join two binary variables. One vector holds both messages of a factor, and another its
 * table.
 */
export function updateBinaryPairs(piece: usize, maximum: bool): void {
  const stride = load<u32>(piece + map.WEIGHTS_STRIDE);
  let scope = load<u32>(piece + map.SCOPES);
  let messages = load<u32>(piece + map.MESSAGES);
  let weights = load<u32>(piece + map.WEIGHTS);
  let sum = all(0);
  let most = all(0);
  for (const end = scope + 8 * load<u32>(piece + map.COUNT); scope < end; scope += 8) {
    const old = v128.load(messages);
    const beliefs = v128.load_lane<u64>(load<u32>(scope, 4), v128.load_zero<u64>(load<u32>(scope)), 1);
    const ratios = f32x4.div(beliefs, old);
    const cavities = scaled(ratios, f32x4.pmax(ratios, inPairs(ratios)));
    const table = v128.load(weights);
    // The terms in which the other variable is 0, and those in which it is 1.
    const fresh = plus(
      f32x4.mul(
        v128.shuffle<f32>(table, table, 0, 2, 0, 1),
        v128.shuffle<f32>(cavities, cavities, 2, 2, 0, 0),
      ),
      f32x4.mul(
        v128.shuffle<f32>(table, table, 1, 3, 2, 3),
        v128.shuffle<f32>(cavities, cavities, 3, 3, 1, 1),
      ),
      maximum,
    );
    const lanes = damped(scaled(fresh, f32x4.pmax(fresh, inPairs(fresh))), old);
    v128.store(messages, lanes);
    const change = changeOf(lanes, old);
    sum = f32x4.add(sum, change);
    most = f32x4.pmax(most, change);
    messages += 16;
    weights += stride;
  }
  noteChanges(sum, most);
}

/** The ⊕ of the even and odd lanes of x, and then those of y. */
function foldPairs(x: v128, y: v128, maximum: bool): v128 {
  return plus(v128.shuffle<f32>(x, y, 0, 2, 4, 6), v128.shuffle<f32>(x, y, 1, 3, 5, 7), maximum);
}

/** Multiplies a table by both cavities in one pass over it, four rows at a time. */
export function combinePair(sizes: usize, table: usize, cavities: usize, fresh: usize, maximum: bool): void {
  const rowsBytes = inVectors(load<u32>(sizes));
  const row = inVectors(load<u32>(sizes, 4));
  const end = rowsBytes + row;
  for (let at = rowsBytes; at < end; at += 16) v128.store(fresh + at, all(0));
  for (let first: u32 = 0; first < rowsBytes; first += 16, table += 3 * row) {
    const heard0 = v128.load_splat<f32>(cavities + first);
    const heard1 = v128.load_splat<f32>(cavities + first, 4);
    const heard2 = v128.load_splat<f32>(cavities + first, 8);
    const heard3 = v128.load_splat<f32>(cavities + first, 12);
    let sum0 = all(0);
    let sum1 = all(0);
    let sum2 = all(0);
    let sum3 = all(0);
    for (let at = rowsBytes; at < end; at += 16, table += 16) {
      const across = v128.load(cavities + at);
      const row0 = v128.load(table);
      const row1 = v128.load(table + row);
      sum0 = plus(sum0, f32x4.mul(row0, across), maximum);
      sum1 = plus(sum1, f32x4.mul(row1, across), maximum);
      const upper = plus(f32x4.mul(row0, heard0), f32x4.mul(row1, heard1), maximum);
      const row2 = v128.load(table + 2 * row);
      const row3 = v128.load(table + 3 * row);
      sum2 = plus(sum2, f32x4.mul(row2, across), maximum);
      sum3 = plus(sum3, f32x4.mul(row3, across), maximum);
      const lower = plus(f32x4.mul(row2, heard2), f32x4.mul(row3, heard3), maximum);
      v128.store(fresh + at, plus(v128.load(fresh + at), plus(upper, lower, maximum), maximum));
    }
    v128.store(
      fresh + first,
      foldPairs(foldPairs(sum0, sum1, maximum), foldPairs(sum2, sum3, maximum), maximum),
    );
  }
}

/** The ⊕ of the lanes, in every lane. */
function fold(x: v128, maximum: bool): v128 {
  const pairs = plus(x, inPairs(x), maximum);
  return plus(pairs, inHalves(pairs), maximum);
}

/**
 * One message of a Potts pair. Each value needs the ⊕ of the other values' cavities. Subtracting a value's own cavity
 * from the total would lose all precision where it has nearly the whole weight, so the values of weight 1 are counted
 * apart.
 */
function sendPotts(size: u32, weights: usize, cavity: usize, fresh: usize, maximum: bool): void {
  const bytes = inVectors(size);
  let tops = all(0);
  let rest = all(0);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const lanes = v128.and(v128.load(cavity + at), usedLanes(at, size));
    const isTop = f32x4.eq(lanes, all(1));
    tops = f32x4.add(tops, v128.and(lanes, isTop));
    rest = plus(rest, v128.andnot(lanes, isTop), maximum);
  }
  const otherTops = f32x4.sub(fold(tops, false), all(1));
  const besideTop = plus(maximum ? f32x4.pmin(otherTops, all(1)) : otherTops, fold(rest, maximum), maximum);
  for (let at: u32 = 0; at < bytes; at += 16) {
    const lanes = v128.load(cavity + at);
    const others = maximum
      ? v128.bitselect(besideTop, all(1), f32x4.eq(lanes, all(1)))
      : f32x4.add(besideTop, f32x4.sub(all(1), lanes));
    const equal = f32x4.mul(v128.load_splat<f32>(weights), lanes);
    const unequal = f32x4.mul(v128.load_splat<f32>(weights, 4), others);
    v128.store(fresh + at, v128.and(plus(equal, unequal, maximum), usedLanes(at, size)));
  }
}

export function combinePotts(
  sizes: usize,
  weights: usize,
  cavities: usize,
  fresh: usize,
  maximum: bool,
): void {
  const size = load<u32>(sizes);
  for (let side: u32 = 0, bytes = inVectors(size); side <= bytes; side += bytes)
    inline.always(sendPotts(size, weights, cavities + side, fresh + bytes - side, maximum));
}
