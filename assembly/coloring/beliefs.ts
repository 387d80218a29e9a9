// Belief propagation for colouring, on a range of vertices. Each vertex multiplies its prior by its neighbours'
// messages, and sends each neighbour that product without the neighbour's own factor.
// src/engine/reference/reinforced-engine.ts has the rule. The lanes past the last colour have the field 0, and so next
// to no weight.
import * as map from "../../src/generated/coloring-map";
import { LEAST_FACTOR } from "../../src/generated/constants";
import { all, inHalves, inPairs, largest, total } from "../vectors";
import { addTo, move, noteChanges, times } from "./lanes";

/** In each lane, the sum of the other three lanes. A difference from the total would lose a small sum. */
function others(x: v128): v128 {
  const partner = inPairs(x);
  return f32x4.add(partner, inHalves(f32x4.add(x, partner)));
}

function factor(rest: v128, whole: v128): v128 {
  return f32x4.pmax(f32x4.div(rest, whole), all(<f32>LEAST_FACTOR));
}

/** Updates vertices with up to four colours, or eight if `two` is set, and keeps their beliefs in registers. */
function updateFew(piece: usize, start: u32, last: u32, two: bool): void {
  const offsets = load<u32>(map.OFFSETS);
  const replies = load<u32>(map.REPLIES);
  const messages = load<u32>(map.MESSAGES);
  const share = all(1 - load<f32>(map.DAMPING));
  const size: u32 = two ? 32 : 16;
  let changes = all(0);
  let most = all(0);
  let biasSum: f64 = 0;
  for (let vertex = start; vertex < last; vertex++) {
    const first = load<u32>(offsets + 4 * vertex);
    const end = load<u32>(offsets + 4 * vertex, 4);
    const belief = load<u32>(map.WEIGHTS) + size * vertex;
    let low = v128.load(belief);
    let high = two ? v128.load(belief, 16) : all(0);
    // These masks keep the padding at 0. The floor of `times` would lift it, and no message would lower it again.
    const inLow = f32x4.gt(low, all(0));
    const inHigh = f32x4.gt(high, all(0));
    let place = first;
    do {
      for (const stop = min(end, place + map.FACTORS_PER_SCALING); place < stop; place++) {
        const reply = messages + load<u32>(replies + 4 * place);
        low = times(low, v128.load(reply));
        if (two) high = times(high, v128.load(reply, 16));
      }
      low = v128.and(low, inLow);
      if (two) high = v128.and(high, inHigh);
      const whole = total(two ? f32x4.add(low, high) : low);
      low = f32x4.div(low, whole);
      if (two) high = f32x4.div(high, whole);
    } while (place < end);
    v128.store(belief, low);
    if (two) v128.store(belief, high, 16);
    biasSum += f32x4.extract_lane(largest(two ? f32x4.pmax(low, high) : low), 0);

    for (place = first; place < end; place++) {
      const reply = messages + load<u32>(replies + 4 * place);
      const lowCavity = f32x4.div(low, v128.load(reply));
      let lowRest = others(lowCavity);
      let whole = f32x4.add(lowCavity, lowRest);
      if (two) {
        const highCavity = f32x4.div(high, v128.load(reply, 16));
        const within = others(highCavity);
        const highRest = f32x4.add(within, whole);
        lowRest = f32x4.add(lowRest, f32x4.add(highCavity, within));
        whole = f32x4.add(highRest, highCavity);
        const change = move(messages + size * place + 16, factor(highRest, whole), share);
        changes = f32x4.add(changes, change);
        most = f32x4.pmax(most, change);
      }
      const change = move(messages + size * place, factor(lowRest, whole), share);
      changes = f32x4.add(changes, change);
      most = f32x4.pmax(most, change);
    }
  }
  addTo(piece + map.BIAS_SUM, biasSum);
  noteChanges(piece, changes, most);
}

/** Makes a belief of `size` bytes add up to 1 over the colours that have a field. Returns its largest weight. */
function normalise(belief: usize, field: usize, size: u32): f32 {
  let sums = all(0);
  let most = all(0);
  for (let at: u32 = 0; at < size; at += 16) {
    const weights = v128.and(v128.load(belief + at), f32x4.gt(v128.load(field + at), all(0)));
    v128.store(belief + at, weights);
    sums = f32x4.add(sums, weights);
    most = f32x4.pmax(most, weights);
  }
  const whole = total(sums);
  for (let at: u32 = 0; at < size; at += 16)
    v128.store(belief + at, f32x4.div(v128.load(belief + at), whole));
  return f32x4.extract_lane(f32x4.div(largest(most), whole), 0);
}

/**
 * Updates vertices with any number of colours, and keeps their beliefs in memory. `cavity` is working space of two
 * messages.
 */
function updateMany(piece: usize, cavity: usize, start: u32, last: u32, size: u32): void {
  const offsets = load<u32>(map.OFFSETS);
  const replies = load<u32>(map.REPLIES);
  const messages = load<u32>(map.MESSAGES);
  const share = all(1 - load<f32>(map.DAMPING));
  let changes = all(0);
  let most = all(0);
  for (let vertex = start; vertex < last; vertex++) {
    const first = load<u32>(offsets + 4 * vertex);
    const end = load<u32>(offsets + 4 * vertex, 4);
    const belief = load<u32>(map.WEIGHTS) + size * vertex;
    const field = load<u32>(map.FIELDS) + size * vertex;
    for (let place = first; place < end; place++) {
      const reply = messages + load<u32>(replies + 4 * place);
      for (let at: u32 = 0; at < size; at += 16)
        v128.store(belief + at, times(v128.load(belief + at), v128.load(reply + at)));
      if ((place - first + 1) % map.FACTORS_PER_SCALING == 0) normalise(belief, field, size);
    }
    addTo(piece + map.BIAS_SUM, normalise(belief, field, size));

    for (let place = first; place < end; place++) {
      const reply = messages + load<u32>(replies + 4 * place);
      // The message for a colour is the sum of the other colours' weights. Those lie in the other lanes, or in the same
      // lane of the vectors before and after.
      let before = all(0);
      for (let at: u32 = 0; at < size; at += 16) {
        const weights = f32x4.div(v128.load(belief + at), v128.load(reply + at));
        v128.store(cavity + 2 * at, weights);
        v128.store(cavity + 2 * at, before, 16);
        before = f32x4.add(before, weights);
      }
      let after = inline.always(others(before));
      const whole = f32x4.add(before, after);
      for (let at = size; at > 0;) {
        at -= 16;
        const target = inline.always(factor(f32x4.add(after, v128.load(cavity + 2 * at, 16)), whole));
        const change = inline.always(move(messages + size * place + at, target, share));
        changes = f32x4.add(changes, change);
        most = f32x4.pmax(most, change);
        after = f32x4.add(after, v128.load(cavity + 2 * at));
      }
    }
  }
  noteChanges(piece, changes, most);
}

export function updateBeliefs(piece: usize, scratch: usize, first: u32, end: u32): void {
  const size = load<u32>(map.MESSAGE_BYTES);
  if (size == 16) inline.always(updateFew(piece, first, end, false));
  else if (size == 32) inline.always(updateFew(piece, first, end, true));
  else updateMany(piece, scratch, first, end, size);
}
