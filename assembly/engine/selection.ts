// Chooses the variables of a decimation step without sorting them. A first task counts the variables by rank in a
// histogram, from which the host finds the cut-offs. A later task fixes or releases the variables within the cut-offs.
import { RANK_BINS } from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";
import { WORKING_THREADS } from "../../src/generated/threads-map";
import { recordAt } from "../threads";
import { evens, odds } from "./lanes";
import { blockAt, liveIn, padded, slotsOf } from "./layout";
import { certitude } from "./variables";

/** The rank of a block's padding, which lies past every cut-off. */
const NEVER = 2 * RANK_BINS;
/** Adding this to an f32 from 0 to 2²² leaves the nearest whole number in its low bits. */
const ROUNDING: f32 = 12582912;

export function rank(block: u32, histogram: usize): void {
  const values = slotsOf(block, map.VALUES, 4);
  const biases = slotsOf(block, map.BIASES, 4);
  const products = slotsOf(block, map.PRODUCTS, 8);
  const ranks = slotsOf(block, map.RANKS, 2);
  const count = liveIn(block);
  const byCertitude = load<u32>(map.BY_CERTITUDE) != 0;
  const rho = v128.load_splat<f32>(map.RHO);
  const one = v128.load_splat<f32>(map.ONE);
  const zero = f32x4.sub(one, one);
  const bins = f32x4.mul(one, f32x4.splat(<f32>RANK_BINS));
  const halfBins = f32x4.mul(bins, f32x4.splat(0.5));
  const lastBin = f32x4.sub(bins, one);
  const rounding = f32x4.mul(one, f32x4.splat(ROUNDING));
  for (let slot: u32 = 0; slot < count; slot += 4) {
    const value = v128.load(values + 4 * slot);
    let strength = v128.load(biases + 4 * slot);
    if (byCertitude) {
      const low = v128.load(products + 8 * slot);
      const high = v128.load(products + 8 * slot, 16);
      strength = inline.always(
        certitude(inline.always(odds(low, high)), inline.always(evens(low, high)), rho, strength),
      );
    }
    // The variables to be chosen first get the lowest bins: free variables by falling strength, and after them fixed
    // variables by rising support.
    const support = v128.xor(strength, i32x4.shl(i32x4.shr_u(value, 1), 31));
    const free = i32x4.eq(value, zero);
    const ifFree = f32x4.mul(f32x4.sub(one, f32x4.pmax(strength, f32x4.sub(zero, strength))), bins);
    const key = v128.bitselect(ifFree, f32x4.mul(f32x4.add(one, support), halfBins), free);
    const bin = f32x4.add(f32x4.floor(f32x4.pmin(lastBin, f32x4.pmax(zero, key))), v128.andnot(bins, free));
    const whole = i32x4.sub(f32x4.add(bin, rounding), rounding);
    v128.store_lane<u64>(ranks + 2 * slot, i16x8.narrow_i32x4_u(whole, whole), 0);
  }
  for (let slot = count; slot < padded(count); slot++) store<u16>(ranks + 2 * slot, NEVER);
  for (let at = ranks, end = ranks + 2 * count; at < end; at += 2) {
    const bin = histogram + 4 * <u32>load<u16>(at);
    store<u32>(bin, load<u32>(bin) + 1);
  }
}

export function sumRanks(item: u32): void {
  const first = 4 * item * map.BINS_PER_ITEM;
  const totals = load<u32>(map.HISTOGRAM) + first;
  memory.fill(totals, 0, 4 * map.BINS_PER_ITEM);
  for (let thread: u32 = 0; thread < load<u32>(WORKING_THREADS); thread++) {
    const counts = load<u32>(recordAt(thread) + map.OWN_HISTOGRAM) + first;
    for (let at: u32 = 0; at < 4 * map.BINS_PER_ITEM; at += 16) {
      v128.store(totals + at, i32x4.add(v128.load(totals + at), v128.load(counts + at)));
      v128.store(counts + at, i32x4.splat(0));
    }
  }
}

function sumCounts(lanes: v128): u32 {
  const low = i32x4.extract_lane(lanes, 0) + i32x4.extract_lane(lanes, 1);
  return low + i32x4.extract_lane(lanes, 2) + i32x4.extract_lane(lanes, 3);
}

export function countTies(block: u32): void {
  const fixBin = v128.load_splat<u32>(map.FIX_BIN);
  const releaseBin = v128.load_splat<u32>(map.RELEASE_BIN);
  let fixing = i32x4.splat(0);
  let releasing = fixing;
  for (let at = slotsOf(block, map.RANKS, 2), end = at + 2 * liveIn(block); at < end; at += 8) {
    const ranks = v128.load16x4_u(at);
    fixing = i32x4.sub(fixing, i32x4.eq(ranks, fixBin));
    releasing = i32x4.sub(releasing, i32x4.eq(ranks, releaseBin));
  }
  store<u32>(blockAt(block) + map.FIX_TIES, sumCounts(fixing));
  store<u32>(blockAt(block) + map.RELEASE_TIES, sumCounts(releasing));
}

/**
 * Fixes or releases a block's variables below the cut-off bins, and as many of those within the cut-off bins as the
 * block may take.
 */
export function choose(block: u32, scratch: usize): void {
  const values = slotsOf(block, map.VALUES, 4);
  const biases = slotsOf(block, map.BIASES, 4);
  const ranks = slotsOf(block, map.RANKS, 2);
  const fixBin = v128.load_splat<u32>(map.FIX_BIN);
  const releaseBin = v128.load_splat<u32>(map.RELEASE_BIN);
  const zero = i32x4.splat(0);
  const ones = i32x4.shr_u(i32x4.eq(fixBin, fixBin), 31);
  for (let first: u32 = 0, count = liveIn(block); first < count; first += 4) {
    const value = v128.load(values + 4 * first);
    const bins = v128.load16x4_u(ranks + 2 * first);
    const free = i32x4.eq(value, zero);
    const cutOffs = v128.bitselect(fixBin, releaseBin, free);
    const changed = v128.and(free, i32x4.sub(ones, f32x4.lt(v128.load(biases + 4 * first), zero)));
    v128.store(values + 4 * first, v128.bitselect(changed, value, i32x4.lt_s(bins, cutOffs)));
    let tied = i32x4.bitmask(i32x4.eq(bins, cutOffs));
    if (tied != 0) v128.store(scratch, changed);
    for (; tied != 0; tied &= tied - 1) {
      const lane = ctz(tied);
      const chosen = load<u32>(scratch + 4 * lane);
      const ties = blockAt(block) + (chosen != 0 ? map.FIX_TIES : map.RELEASE_TIES);
      if (load<u32>(ties) == 0) continue;
      store<u32>(ties, load<u32>(ties) - 1);
      store<u32>(values + 4 * (first + lane), chosen);
    }
  }
}
