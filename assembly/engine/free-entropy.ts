// The free entropy, in a form that needs no degrees and does not depend on how a variable's products are scaled:
//   Φ = Σ_clauses [ ln(1 − (1 − ε)∏δ) − Σ_free edges ln(1 − δη) ] + Σ_free variables ln(T + F − ρTF)
// Factors are multiplied with their exponents kept apart, so there is one logarithm for a strip or a tile, not for each edge.
import { MESSAGE_FLOOR } from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";
import { softnessOf } from "./clauses";
import { either, evens, gatherByLiteral, gatherCells, odds, sumLanes } from "./lanes";
import { blockAt, cellsOf, edgesIn, endOf, literalsOf, liveIn, messagesOf, slotsOf, stripAt } from "./layout";
import { rhoRule } from "./rules";
import { fillOdds } from "./sweep";
import { normaliser, publish } from "./variables";

const LN_2 = 0.6931471805599453;

/** The exponent of each lane's f32, with its bias of 127. */
function exponentOf(x: v128): v128 {
  return i32x4.shr_u(x, 23);
}

function mantissaOf(x: v128, one: v128): v128 {
  return v128.or(i32x4.shr_u(i32x4.shl(x, 9), 9), one);
}

/** The logarithm of the product of all lanes, where each lane of `exponents` is the sum of `steps` of `exponentOf`. */
function logOf(mantissas: v128, exponents: v128, steps: u32): f64 {
  const low = <f64>f32x4.extract_lane(mantissas, 0) * <f64>f32x4.extract_lane(mantissas, 1);
  const high = <f64>f32x4.extract_lane(mantissas, 2) * <f64>f32x4.extract_lane(mantissas, 3);
  const unbiased = i32x4.sub(exponents, i32x4.splat(127 * steps));
  return JSMath.log(low * high) + sumLanes(f32x4.convert_i32x4_s(unbiased)) * LN_2;
}

function variableTerms(block: u32): f64 {
  const products = slotsOf(block, map.PRODUCTS, 8);
  const values = slotsOf(block, map.VALUES, 4);
  const rho = v128.load_splat<f32>(map.RHO);
  const one = v128.load_splat<f32>(map.ONE);
  const count = liveIn(block);
  let product = one;
  let exponents = i32x4.splat(0);
  for (let slot: u32 = 0; slot < count; slot += 4) {
    const low = v128.load(products + 8 * slot);
    const high = v128.load(products + 8 * slot, 16);
    const term = inline.always(
      normaliser(inline.always(odds(low, high)), inline.always(evens(low, high)), rho),
    );
    const free = i32x4.eq(v128.load(values + 4 * slot), i32x4.splat(0));
    product = f32x4.mul(product, v128.bitselect(term, one, free));
    exponents = i32x4.add(exponents, inline.always(exponentOf(product)));
    product = inline.always(mantissaOf(product, one));
  }
  return logOf(product, exponents, (count + 3) >> 2);
}

/** Σ ln(1 − δη) over a strip's free edges. Writes each edge's 1 − δ to its cell on the way. */
function edgeTerms(strip: usize, cells: usize, odds: usize): f64 {
  const one = v128.load_splat<f32>(map.ONE);
  const infinity = f32x4.div(one, f32x4.splat(0));
  let literals = literalsOf(strip);
  let messages = messagesOf(strip);
  let product = one;
  let exponents = i32x4.splat(0);
  for (const end = cells + 4 * edgesIn(strip); cells < end; cells += 16, messages += 16, literals += 8) {
    const against = inline.always(gatherByLiteral(odds, literals, 4, 0));
    const message = v128.load(messages);
    const canSatisfy = inline.always(rhoRule(against, message));
    v128.store(cells, canSatisfy);
    const term = v128.bitselect(one, inline.always(either(canSatisfy, message)), f32x4.eq(against, infinity));
    product = f32x4.mul(product, term);
    exponents = i32x4.add(exponents, inline.always(exponentOf(product)));
    product = inline.always(mantissaOf(product, one));
  }
  return logOf(product, exponents, (edgesIn(strip) + 3) >> 2);
}

export function measureBlock(block: u32, scratch: usize): void {
  const round = load<u32>(map.ROUND);
  const entropy = blockAt(block) + map.BLOCK_ENTROPY;
  if (round == load<u32>(map.ROUND_COUNT)) return;
  if (round == 0) {
    publish(block);
    store<f64>(entropy, variableTerms(block));
  }
  fillOdds(block, scratch);
  store<f64>(entropy, load<f64>(entropy) - edgeTerms(stripAt(block, round), cellsOf(block), scratch));
}

export function measureTile(tile: usize): void {
  const count = load<u32>(tile + map.CLAUSE_COUNT);
  const stride: usize = 4 * load<u32>(tile + map.LENGTH);
  const last = endOf(tile) - stride;
  const one = v128.load_splat<f32>(map.ONE);
  const floor = f32x4.mul(one, f32x4.splat(<f32>MESSAGE_FLOOR));
  let product = one;
  let exponents = i32x4.splat(0);
  for (let first: u32 = 0; first < count; first += 4) {
    const a = <usize>load<u32>(tile + map.POSITIONS) + first * stride;
    const b = min(last, a + stride);
    const c = min(last, b + stride);
    const d = min(last, c + stride);
    let satisfied = inline.always(softnessOf(tile, first));
    for (let at: usize = 0; at < stride; at += 4)
      satisfied = inline.always(
        either(satisfied, inline.always(gatherCells(a + at, b + at, c + at, d + at))),
      );
    if (first + 4 > count)
      satisfied = v128.bitselect(satisfied, one, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count - first)));
    product = f32x4.mul(product, f32x4.pmax(satisfied, floor));
    exponents = i32x4.add(exponents, inline.always(exponentOf(product)));
    product = inline.always(mantissaOf(product, one));
  }
  store<f64>(tile + map.TILE_ENTROPY, logOf(product, exponents, (count + 3) >> 2));
}
