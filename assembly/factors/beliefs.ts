// The beliefs of variables. A hub's product of messages leaves the range of f32 at once, and a value that is far behind
// may still win. So each lane keeps its product as a mantissa and a whole exponent of its own.
import { BELIEF_EXPONENT } from "../../src/generated/constants";
import * as map from "../../src/generated/factors-map";
import { all, inHalves, inPairs } from "../vectors";

const MANTISSA_BITS = 23;
const EXPONENT_BIAS = 127;

function exponentOf(x: v128): v128 {
  return i32x4.sub(i32x4.shr_u(x, MANTISSA_BITS), i32x4.splat(EXPONENT_BIAS));
}

/** One vector of a slot. A slot of two values fills both halves. */
function lanesAt(address: usize, isPair: bool): v128 {
  return isPair ? v128.load_splat<u64>(address) : v128.load(address);
}

/** Sets a variable's belief from the messages whose addresses are at `first … end`. */
function updateBelief(slot: u32, bytes: u32, first: usize, end: usize, scratch: usize, isPair: bool): void {
  let top = i32x4.splat(map.ZERO_EXPONENT);
  for (let at: u32 = 0; at < bytes; at += 16) {
    let mantissas = lanesAt(load<u32>(map.PRIOR_MANTISSAS) + slot + at, isPair);
    let exponents = lanesAt(load<u32>(map.PRIOR_EXPONENTS) + slot + at, isPair);
    // The exponent is split off after every two messages, since two messages at the floor still leave a normal f32.
    for (let place = first; place < end; place += 8) {
      const second = place + 4 < end ? lanesAt(load<u32>(place, 4) + at, isPair) : all(1);
      const product = f32x4.mul(mantissas, f32x4.mul(lanesAt(load<u32>(place) + at, isPair), second));
      const shift = exponentOf(product);
      exponents = i32x4.add(exponents, shift);
      mantissas = i32x4.sub(product, i32x4.shl(shift, MANTISSA_BITS));
    }
    v128.store(scratch + 2 * at, mantissas);
    v128.store(scratch + 2 * at, exponents, 16);
    top = i32x4.max_s(top, exponents);
  }
  top = i32x4.max_s(top, inPairs(top));
  top = i32x4.sub(i32x4.max_s(top, inHalves(top)), i32x4.splat(BELIEF_EXPONENT));
  const belief = load<u32>(map.BELIEFS) + slot;
  for (let at: u32 = 0; at < bytes; at += 16) {
    const shift = i32x4.sub(v128.load(scratch + 2 * at, 16), top);
    const shifted = i32x4.add(v128.load(scratch + 2 * at), i32x4.shl(shift, MANTISSA_BITS));
    const lanes = v128.and(shifted, i32x4.gt_s(shift, i32x4.splat(-EXPONENT_BIAS)));
    if (isPair) v128.store_lane<u64>(belief, lanes, 0);
    else v128.store(belief + at, lanes);
  }
}

export function updateBeliefs(firstVariable: u32, endVariable: u32, scratch: usize): void {
  const slots = load<u32>(map.SLOTS);
  const firstPlaces = load<u32>(map.FIRST_PLACES);
  const places = load<u32>(map.PLACES);
  for (let variable = firstVariable; variable < endVariable; variable++) {
    const slot = load<u32>(slots + 4 * variable);
    const bytes = load<u32>(slots + 4 * variable, 4) - slot;
    const first = places + 4 * load<u32>(firstPlaces + 4 * variable);
    const end = places + 4 * load<u32>(firstPlaces + 4 * variable, 4);
    if (bytes == 8) inline.always(updateBelief(slot, 8, first, end, scratch, true));
    else inline.always(updateBelief(slot, bytes, first, end, scratch, false));
  }
}
