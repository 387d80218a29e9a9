// The passes over a block's variables, before and after a sweep.
import {
  CERTITUDE_FREE_COST,
  CERTITUDE_SPREAD,
  RULE_OWN,
  RULE_RHO,
  RULE_SIGMA,
  RULE_WARNINGS,
  TINY,
  WARNING_LEAD,
} from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";
import { power } from "../power";
import { evens, largestLane, odds, sumLanes, unless } from "./lanes";
import { blockAt, liveIn, padded, slotsOf } from "./layout";
import { frozenWeight, totalWeight } from "./rules";

/** Multiplies the lesser of each of two variables' products by their ratio to the power r. */
function reinforce(products: v128, r: v128): v128 {
  const larger = f32x4.pmax(products, v128.shuffle<f32>(products, products, 1, 0, 3, 2));
  return f32x4.mul(products, inline.always(power(f32x4.div(products, larger), r)));
}

/**
 * Fills a block's TABLE for a sweep. A fixed variable's true literal gets the product 0 and its false literal infinity,
 * so that no update in place can change either.
 */
export function publish(block: u32): void {
  const one = v128.load_splat<f32>(map.ONE);
  const tiny = v128.load_splat<f32>(map.TINY);
  const zero = f32x4.splat(0);
  const infinity = f32x4.div(one, zero);
  const falsifying = i32x4.add(i32x4.shr_u(tiny, 31), i32x4(2, 1, 2, 1));
  const r = load<f32>(map.REINFORCEMENT);
  let table = slotsOf(block, map.TABLE, 16);
  let products = slotsOf(block, map.PRODUCTS, 8);
  let values = slotsOf(block, map.VALUES, 4);
  for (
    const end = values + 4 * padded(liveIn(block));
    values < end;
    values += 8, products += 16, table += 32
  ) {
    const pair = v128.load_zero<u64>(values);
    const value = v128.shuffle<u32>(pair, pair, 0, 0, 1, 1);
    let sent = f32x4.pmax(tiny, v128.load(products));
    if (r > 0) sent = f32x4.pmax(tiny, inline.always(reinforce(sent, f32x4.splat(r))));
    const read = v128.or(
      v128.and(sent, i32x4.eq(value, zero)),
      v128.and(infinity, i32x4.eq(value, falsifying)),
    );
    v128.store(table, v128.shuffle<f32>(read, one, 0, 4, 1, 5));
    v128.store(table, v128.shuffle<f32>(read, one, 2, 6, 3, 7), 16);
  }
}

/** Empties a block's TABLE for `multiplyBlock`. */
export function clearTable(block: u32): void {
  const one = v128.load_splat<f32>(map.ONE);
  let at = slotsOf(block, map.TABLE, 16);
  for (const end = at + 16 * padded(liveIn(block)); at < end; at += 16) v128.store(at, one);
}

/** Moves the new products from a block's TABLE to PRODUCTS, and multiplies the fields in. */
export function collect(block: u32): void {
  const table = slotsOf(block, map.TABLE, 16);
  const products = slotsOf(block, map.PRODUCTS, 8);
  const fields = load<u32>(map.FIELDS) == 0 ? 0 : slotsOf(block, map.FIELDS, 8);
  for (let at: usize = 0, end: usize = 8 * padded(liveIn(block)); at < end; at += 16) {
    let product = inline.always(odds(v128.load(table + 2 * at), v128.load(table + 2 * at, 16)));
    if (fields != 0) product = f32x4.mul(product, v128.load(fields + at));
    v128.store(products + at, product);
  }
}

/** T + F − ρTF. */
export function normaliser(T: v128, F: v128, rho: v128): v128 {
  const total = f32x4.sub(f32x4.add(T, F), f32x4.mul(rho, f32x4.mul(T, F)));
  return f32x4.pmax(v128.load_splat<f32>(map.TINY), total);
}

function biasByRule(T: v128, F: v128, degrees: usize): v128 {
  if (load<u32>(map.RULE) == RULE_WARNINGS) {
    const lead = f32x4.splat(<f32>WARNING_LEAD);
    return f32x4.convert_i32x4_s(i32x4.sub(f32x4.gt(F, f32x4.mul(T, lead)), f32x4.gt(T, f32x4.mul(F, lead))));
  }
  if (load<u32>(map.RULE) != RULE_SIGMA) unreachable();
  const rho = v128.load_splat<f32>(map.RHO);
  const sigma = v128.load_splat<f32>(map.SIGMA);
  const f = evens(v128.load(degrees), v128.load(degrees, 16));
  const t = odds(v128.load(degrees), v128.load(degrees, 16));
  const lead = f32x4.sub(frozenWeight(T, t, F, f, rho, sigma), frozenWeight(F, f, T, t, rho, sigma));
  return f32x4.div(lead, f32x4.pmax(f32x4.splat(<f32>TINY), totalWeight(T, t, F, f, rho, sigma)));
}

/**
 * The signed strengths of four variables when they are ranked by certitude. `Ranking` in src/engine/engine.ts has the
 * formula.
 */
export function certitude(T: v128, F: v128, rho: v128, bias: v128): v128 {
  const one = f32x4.splat(1);
  const lesser = f32x4.mul(f32x4.pmin(T, F), inline.always(unless(rho, f32x4.pmax(T, F))));
  const undecided = f32x4.mul(f32x4.mul(T, F), f32x4.mul(rho, f32x4.splat(<f32>CERTITUDE_FREE_COST)));
  const cost = f32x4.div(f32x4.add(lesser, undecided), inline.always(normaliser(T, F, rho)));
  const strength = f32x4.div(
    one,
    f32x4.add(one, f32x4.mul(f32x4.splat(<f32>CERTITUDE_SPREAD), f32x4.sqrt(f32x4.abs(cost)))),
  );
  return v128.or(strength, v128.and(bias, i32x4.splat(0x80000000)));
}

/** The biases are summed in f32 over runs of so many variables, which loses little, and the runs are summed in f64. */
const SUM_RUN: u32 = 256;

/** Turns a block's products into biases. Under a user's rule only LEAST_PRODUCT counts, and the host sets the biases. */
export function weigh(block: u32): void {
  const products = slotsOf(block, map.PRODUCTS, 8);
  const values = slotsOf(block, map.VALUES, 4);
  const biases = slotsOf(block, map.BIASES, 4);
  const degrees = slotsOf(block, map.DEGREES, 8);
  const rho = v128.load_splat<f32>(map.RHO);
  const plain = load<u32>(map.RULE) == RULE_RHO || load<u32>(map.RULE) == RULE_OWN;
  const count = liveIn(block);
  let leastProduct = f32x4.splat(1);
  let biasSum: f64 = 0;
  for (let run: u32 = 0; run < count; run += SUM_RUN) {
    let sum = f32x4.splat(0);
    for (let slot = run, end = min(count, run + SUM_RUN); slot < end; slot += 4) {
      const low = v128.load(products + 8 * slot);
      const high = v128.load(products + 8 * slot, 16);
      const F = inline.always(evens(low, high));
      const T = inline.always(odds(low, high));
      const bias = plain
        ? f32x4.div(f32x4.sub(T, F), inline.always(normaliser(T, F, rho)))
        : biasByRule(T, F, degrees + 8 * slot);
      v128.store(biases + 4 * slot, bias);
      const free = i32x4.eq(v128.load(values + 4 * slot), i32x4.splat(0));
      sum = f32x4.add(sum, v128.and(f32x4.abs(bias), free));
      leastProduct = f32x4.pmin(leastProduct, f32x4.pmax(T, F));
    }
    biasSum += sumLanes(sum);
  }
  store<f64>(blockAt(block) + map.BIAS_SUM, biasSum);
  store<f64>(blockAt(block) + map.LEAST_PRODUCT, -largestLane(f32x4.neg(leastProduct)));
}
