// The surveys of src/engine/cpu/coloring-engine.ts for four to eight colours, on a range of vertices. A message is η of
// each colour, then the rest. The alternating sums cancel, so they are taken in f64.
//
// The term ±G(T) is stored under the bit mask of the colours outside T. A neighbour's factor is then the rest plus η of
// the mask's colours: a sum of positive terms, which keeps a small factor's precision. A group is the 16 masks that
// differ only in the first four colours. It fills eight vectors, whose two lanes differ in colour 0.
import * as map from "../../src/generated/coloring-map";
import { LEAK } from "../../src/generated/constants";
import { all, total } from "../vectors";
import { addTo, move } from "./lanes";

const GROUP_COLORS: u32 = 4;
const GROUP_BYTES: u32 = 128;
/** The terms are scaled up after so many surveys. No factor is below LEAK, so such a product is far from underflow. */
const SURVEYS_PER_SCALING: u32 = 32;

// A thread's scratch holds a message that is about to be sent, the terms of a vertex, and the terms' coefficients.
const TERMS: u32 = map.SURVEY_BYTES;
const COEFFICIENTS: u32 = TERMS + map.TERMS_BYTES;

function sumOf(x: v128): f64 {
  return f64x2.extract_lane(x, 0) + f64x2.extract_lane(x, 1);
}

/** The sums of the lanes of `x` and of `y`. */
function sumsOf(x: v128, y: v128): v128 {
  return f64x2.add(v128.shuffle<f64>(x, y, 0, 2), v128.shuffle<f64>(x, y, 1, 3));
}

function etaOf(message: usize, color: u32): v128 {
  return f64x2.splat(load<f32>(message + 4 * color));
}

/** The factors of a group's first two masks. */
function firstFactors(message: usize, group: u32, colors: u32): v128 {
  let base: f64 = load<f32>(message + 4 * colors);
  for (let left = group; left != 0; left &= left - 1)
    base += load<f32>(message + 4 * (GROUP_COLORS + ctz(left)));
  return f64x2.replace_lane(f64x2.splat(base), 1, base + load<f32>(message));
}

/** Sets the coefficient of each term: 1 for a single colour, 0 for the empty set, and ±ρ for any other set. */
function setCoefficients(scratch: usize, colors: u32): void {
  const rho: f64 = load<f32>(map.RHO);
  for (let mask: u32 = 0; mask < (<u32>1) << colors; mask++) {
    const size = colors - popcnt(mask);
    store<f64>(scratch + COEFFICIENTS + 8 * mask, size < 2 ? <f64>size : size & 1 ? rho : -rho);
  }
}

function multiply(to: usize, from: usize, vector: u32, factors: v128): void {
  v128.store(to + 16 * vector, f64x2.mul(v128.load(from + 16 * vector), factors));
}

/** Sets the terms to those at `from`, times the factors of a neighbour's message. */
function include(terms: usize, from: usize, message: usize, colors: u32): void {
  const eta1 = etaOf(message, 1);
  const eta2 = etaOf(message, 2);
  const eta3 = etaOf(message, 3);
  for (let group: u32 = 0; group < (<u32>1) << (colors - GROUP_COLORS); group++) {
    const to = terms + GROUP_BYTES * group;
    const old = from + GROUP_BYTES * group;
    const f0 = firstFactors(message, group, colors);
    const f1 = f64x2.add(f0, eta1);
    const f2 = f64x2.add(f0, eta2);
    const f3 = f64x2.add(f1, eta2);
    multiply(to, old, 0, f0);
    multiply(to, old, 1, f1);
    multiply(to, old, 2, f2);
    multiply(to, old, 3, f3);
    multiply(to, old, 4, f64x2.add(f0, eta3));
    multiply(to, old, 5, f64x2.add(f1, eta3));
    multiply(to, old, 6, f64x2.add(f2, eta3));
    multiply(to, old, 7, f64x2.add(f3, eta3));
  }
}

/** The product G of the set that holds one colour alone. */
function singleTerm(terms: usize, color: u32, colors: u32): f64 {
  return load<f64>(terms + 8 * ((1 << colors) - 1 - (1 << color)));
}

/** Scales the terms so that the largest is 1. Returns the logarithm of the divisor. */
function rescale(terms: usize, colors: u32): f64 {
  let most: f64 = 0;
  for (let color: u32 = 0; color < colors; color++) most = max(most, singleTerm(terms, color, colors));
  for (let at = terms; at < terms + (8 << colors); at += 16)
    v128.store(at, f64x2.div(v128.load(at), f64x2.splat(most)));
  return JSMath.log(most);
}

function termAt(group: usize, vector: u32, factors: v128, cavity: bool): v128 {
  const term = v128.load(group + 16 * vector);
  return cavity ? f64x2.div(term, factors) : term;
}

/**
 * Writes the survey that the terms give to the start of the scratch, and returns its normaliser. A `cavity` survey is
 * meant for a neighbour: it leaves out the factors of that neighbour's `message`, and moves the weight LEAK to the
 * rest.
 */
function weigh(scratch: usize, message: usize, colors: u32, cavity: bool): f64 {
  const zero = f64x2.splat(0);
  const eta1 = etaOf(message, 1);
  const eta2 = etaOf(message, 2);
  const eta3 = etaOf(message, 3);
  // The sum of all terms, and for each colour the sum of the terms whose masks lack that colour.
  let whole = zero;
  let sum1 = zero;
  let sum2 = zero;
  let sum3 = zero;
  let sums45 = zero;
  let sums67 = zero;
  for (let group: u32 = 0; group < (<u32>1) << (colors - GROUP_COLORS); group++) {
    const at = scratch + TERMS + GROUP_BYTES * group;
    const f0 = firstFactors(message, group, colors);
    const f1 = f64x2.add(f0, eta1);
    const f2 = f64x2.add(f0, eta2);
    const f3 = f64x2.add(f1, eta2);
    const t0 = termAt(at, 0, f0, cavity);
    const t2 = termAt(at, 2, f2, cavity);
    const t4 = termAt(at, 4, f64x2.add(f0, eta3), cavity);
    const t6 = termAt(at, 6, f64x2.add(f2, eta3), cavity);
    const t01 = f64x2.add(t0, termAt(at, 1, f1, cavity));
    const t23 = f64x2.add(t2, termAt(at, 3, f3, cavity));
    const t45 = f64x2.add(t4, termAt(at, 5, f64x2.add(f1, eta3), cavity));
    const t67 = f64x2.add(t6, termAt(at, 7, f64x2.add(f3, eta3), cavity));
    const lower = f64x2.add(t01, t23);
    const inGroup = f64x2.add(lower, f64x2.add(t45, t67));
    whole = f64x2.add(whole, inGroup);
    sum1 = f64x2.add(sum1, f64x2.add(f64x2.add(t0, t2), f64x2.add(t4, t6)));
    sum2 = f64x2.add(sum2, f64x2.add(t01, t45));
    sum3 = f64x2.add(sum3, lower);
    if (colors == GROUP_COLORS) continue;
    const both = sumsOf(inGroup, inGroup);
    const lacking = i32x4.splat(~group & ((1 << (colors - GROUP_COLORS)) - 1));
    sums45 = f64x2.add(sums45, v128.and(both, i32x4.gt_s(v128.and(lacking, i32x4(1, 1, 2, 2)), zero)));
    sums67 = f64x2.add(sums67, v128.and(both, i32x4.gt_s(v128.and(lacking, i32x4(4, 4, 8, 8)), zero)));
  }
  const normaliser = sumOf(whole);
  const leak = cavity ? LEAK : 0.0;
  const scale = f64x2.splat((1 - leak) / normaliser);
  const etas01 = sharesOf(v128.shuffle<f64>(whole, sumsOf(sum1, sum1), 0, 2), scale);
  const etas23 = sharesOf(sumsOf(sum2, sum3), scale);
  let forced = f64x2.add(etas01, etas23);
  v128.store(scratch, narrowed(etas01, etas23));
  if (colors > GROUP_COLORS) {
    const etas45 = sharesOf(sums45, scale);
    const etas67 = sharesOf(sums67, scale);
    forced = f64x2.add(forced, f64x2.add(etas45, etas67));
    v128.store(scratch, narrowed(etas45, etas67), 16);
  }
  store<f32>(scratch + 4 * colors, <f32>max(leak, 1 - sumOf(forced)));
  return normaliser;
}

function sharesOf(sums: v128, scale: v128): v128 {
  return f64x2.pmax(f64x2.mul(sums, scale), f64x2.splat(0));
}

function narrowed(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 1, 4, 5);
}

/** Moves a message towards the survey in the scratch by `share` of the way. Returns half the sum of its changes. */
function send(message: usize, scratch: usize, colors: u32, share: f32): f32 {
  let change = f32x4.extract_lane(total(move(message, v128.load(scratch), all(share))), 0);
  for (let at = 4 * GROUP_COLORS; at <= 4 * colors; at += 4) {
    const old = load<f32>(message + at);
    const moved = share * load<f32>(scratch + at) + (1 - share) * old;
    store<f32>(message + at, moved);
    change += abs(moved - old);
  }
  return change / 2;
}

/** Half of the terms of Φ that belong to a vertex's edges. The other end of each edge adds the other half. */
function edgeTerms(first: u32, end: u32, colors: u32): f64 {
  const messages = load<u32>(map.MESSAGES);
  let sum: f64 = 0;
  let product: f64 = 1;
  for (let place = first; place < end; place++) {
    const own = messages + 4 * (colors + 1) * place;
    const reply = messages + load<u32>(load<u32>(map.REPLIES) + 4 * place);
    let clash: f64 = 0;
    for (let at: u32 = 0; at < 4 * colors; at += 4) clash += <f64>load<f32>(own + at) * load<f32>(reply + at);
    product *= 1 - clash / (1 - LEAK);
    if ((place - first + 1) % SURVEYS_PER_SCALING != 0) continue;
    sum += JSMath.log(product);
    product = 1;
  }
  return -(sum + JSMath.log(product)) / 2;
}

function update(piece: usize, scratch: usize, start: u32, stop: u32, task: u32, colors: u32): void {
  const offsets = load<u32>(map.OFFSETS);
  const replies = load<u32>(map.REPLIES);
  const source = load<u32>(map.SOURCE);
  const messages = load<u32>(map.MESSAGES);
  const share: f32 = 1 - load<f32>(map.DAMPING);
  const size = 4 * (colors + 1);
  const terms = scratch + TERMS;
  let changes: f64 = 0;
  let most: f32 = 0;
  setCoefficients(scratch, colors);
  for (let vertex = start; vertex < stop; vertex++) {
    const first = load<u32>(offsets + 4 * vertex);
    const end = load<u32>(offsets + 4 * vertex, 4);
    const value = load<u32>(load<u32>(map.VALUES) + 4 * vertex);
    let logScale: f64 = 0;
    // A vertex without neighbours has no survey to multiply into the coefficients.
    if (first == end)
      for (let at: u32 = 0; at < (<u32>8) << colors; at += 16)
        v128.store(terms + at, v128.load(scratch + COEFFICIENTS + at));
    for (let place = first; place < end; place++) {
      const from = place == first ? scratch + COEFFICIENTS : terms;
      inline.always(include(terms, from, source + load<u32>(replies + 4 * place), colors));
      if ((place - first + 1) % SURVEYS_PER_SCALING == 0) logScale += rescale(terms, colors);
    }
    const whole = inline.always(weigh(scratch, scratch, colors, false));
    if (task == map.TASK_MEASURE) {
      const normaliser = value == 0 ? whole : singleTerm(terms, value - 1, colors);
      addTo(piece + map.FREE_ENTROPY, logScale + JSMath.log(normaliser) + edgeTerms(first, end, colors));
      continue;
    }
    let bias: f32 = 0;
    for (let at: u32 = 0; at < 4 * colors; at += 4) {
      store<f32>(load<u32>(map.WEIGHTS) + size * vertex + at, load<f32>(scratch + at));
      bias = max(bias, load<f32>(scratch + at));
    }
    if (value == 0) addTo(piece + map.BIAS_SUM, bias);
    if (task == map.TASK_WEIGH) continue;

    if (value != 0) {
      v128.store(scratch, all(0));
      v128.store(scratch, all(0), 16);
      store<f32>(scratch + 4 * (value - 1), <f32>(1 - LEAK));
      store<f32>(scratch + 4 * colors, <f32>LEAK);
    }
    for (let place = first; place < end; place++) {
      if (value == 0) inline.always(weigh(scratch, source + load<u32>(replies + 4 * place), colors, true));
      const change = inline.always(send(messages + size * place, scratch, colors, share));
      changes += change;
      if (change > most) most = change;
    }
  }
  addTo(piece + map.TOTAL_CHANGE, changes);
  store<f64>(piece + map.MAX_CHANGE, max<f64>(load<f64>(piece + map.MAX_CHANGE), most));
}

export function surveyBySubsets(piece: usize, scratch: usize, first: u32, end: u32, task: u32): void {
  const colors = load<u32>(map.MESSAGE_BYTES) / 4 - 1;
  // With four colours as a constant, the compiler removes the loops over groups.
  if (colors == GROUP_COLORS) inline.always(update(piece, scratch, first, end, task, GROUP_COLORS));
  else update(piece, scratch, first, end, task, colors);
}
