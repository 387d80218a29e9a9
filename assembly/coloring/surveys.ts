// The surveys of src/engine/cpu/coloring-engine.ts for three colours, plain or reinforced, on a range of vertices. A
// message is one vector: η of each colour, then the rest. The products G(T) fill two vectors. `singles` has the product
// of each colour alone, and `pairs` the product of the other two colours. The last lane of both has the product of all
// three.
import * as map from "../../src/generated/coloring-map";
import { LEAK, LEAST_FACTOR, LEAST_WEIGHT } from "../../src/generated/constants";
import { all, largest, total } from "../vectors";
import { addTo, move, noteChanges, times } from "./lanes";

function next(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 2, 0, 3);
}

function afterNext(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 2, 0, 1, 3);
}

function last(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 3, 3, 3, 3);
}

function colorsOf(x: v128): v128 {
  return v128.and(x, i32x4(-1, -1, -1, 0));
}

// A message's factors for `pairs`. Each is a sum of the weights that are left, since a difference from 1 would lose a
// small factor.
function pairFactors(message: v128): v128 {
  return f32x4.add(colorsOf(message), last(message));
}

function singleFactors(message: v128): v128 {
  return f32x4.add(next(pairFactors(message)), afterNext(colorsOf(message)));
}

/** The weights of each colour and of the rest, up to scale. `pairs` has been multiplied by ρ. */
function weigh(singles: v128, pairs: v128): v128 {
  const triple = last(pairs);
  const shared = f32x4.sub(f32x4.add(next(pairs), afterNext(pairs)), triple);
  const rest = f32x4.add(shared, f32x4.sub(pairs, triple));
  return f32x4.pmax(v128.shuffle<f32>(f32x4.sub(singles, shared), rest, 0, 1, 2, 4), all(0));
}

/** Half of the terms of Φ that belong to a vertex's edges. The other end of each edge adds the other half. */
function edgeTerms(first: u32, end: u32): f64 {
  const messages = load<u32>(map.MESSAGES);
  let sum: f64 = 0;
  let product: f64 = 1;
  for (let place = first; place < end; place++) {
    const reply = v128.load(messages + load<u32>(load<u32>(map.REPLIES) + 4 * place));
    const clash = f32x4.extract_lane(total(colorsOf(f32x4.mul(v128.load(messages + 16 * place), reply))), 0);
    product *= 1 - <f64>clash / (1 - LEAK);
    if (product > LEAST_WEIGHT) continue;
    sum += JSMath.log(product);
    product = 1;
  }
  return -(sum + JSMath.log(product)) / 2;
}

export function survey(piece: usize, start: u32, stop: u32, task: u32): void {
  const offsets = load<u32>(map.OFFSETS);
  const replies = load<u32>(map.REPLIES);
  const source = load<u32>(map.SOURCE);
  const messages = load<u32>(map.MESSAGES);
  const rho = v128.load32_splat(map.RHO);
  const share = all(1 - load<f32>(map.DAMPING));
  const reinforced = task == map.TASK_REINFORCE_SURVEYS;
  const leak = <f32>(reinforced ? LEAST_FACTOR : LEAK);
  let changes = all(0);
  let most = all(0);
  let biasSum: f64 = 0;
  let freeEntropy: f64 = 0;
  for (let vertex = start; vertex < stop; vertex++) {
    const first = load<u32>(offsets + 4 * vertex);
    const end = load<u32>(offsets + 4 * vertex, 4);
    const value = reinforced ? 0 : load<u32>(load<u32>(map.VALUES) + 4 * vertex);
    const weightsAt = load<u32>(map.WEIGHTS) + 16 * vertex;
    let singles = all(1);
    let pairs = rho;
    if (reinforced) {
      singles = f32x4.div(v128.load(weightsAt), largest(v128.load(weightsAt)));
      pairs = f32x4.mul(rho, f32x4.mul(next(singles), afterNext(singles)));
      pairs = v128.shuffle<f32>(pairs, f32x4.mul(pairs, singles), 0, 1, 2, 4);
    }
    for (let place = first; place < end; place++) {
      if (place > first && (place - first) % map.FACTORS_PER_SCALING == 0) {
        const scale = largest(singles);
        singles = f32x4.div(singles, scale);
        pairs = f32x4.div(pairs, scale);
        if (task == map.TASK_MEASURE) freeEntropy += JSMath.log(f32x4.extract_lane(scale, 0));
      }
      const reply = v128.load(source + load<u32>(replies + 4 * place));
      singles = times(singles, singleFactors(reply));
      pairs = times(pairs, pairFactors(reply));
    }
    const own = i32x4.eq(i32x4.splat(value), i32x4(1, 2, 3, 4));
    const weights = reinforced ? colorsOf(singles) : weigh(singles, pairs);
    const whole = total(weights);
    if (task == map.TASK_MEASURE) {
      const normaliser = value == 0 ? whole : total(v128.and(singles, own));
      freeEntropy += JSMath.log(f32x4.extract_lane(normaliser, 0)) + edgeTerms(first, end);
      continue;
    }
    const shares = colorsOf(f32x4.div(weights, whole));
    v128.store(weightsAt, shares);
    biasSum += select<f32>(f32x4.extract_lane(largest(shares), 0), 0, value == 0);
    if (task == map.TASK_WEIGH) continue;

    // A fixed vertex has a single colour left. Whether a vertex is fixed is unpredictable, so a mask replaces the
    // branch.
    const free = i32x4.splat(-(<i32>(value == 0)));
    singles = v128.bitselect(singles, v128.and(all(1), own), free);
    pairs = v128.and(pairs, free);
    for (let place = first; place < end; place++) {
      const reply = v128.load(source + load<u32>(replies + 4 * place));
      const cavity = weigh(f32x4.div(singles, singleFactors(reply)), f32x4.div(pairs, pairFactors(reply)));
      const kept = f32x4.div(f32x4.mul(cavity, all(1 - leak)), total(cavity));
      const change = move(messages + 16 * place, f32x4.add(kept, f32x4.replace_lane(all(0), 3, leak)), share);
      changes = f32x4.add(changes, change);
      most = f32x4.pmax(most, reinforced ? change : f32x4.mul(all(0.5), total(change)));
    }
  }
  addTo(piece + map.BIAS_SUM, biasSum);
  addTo(piece + map.FREE_ENTROPY, freeEntropy);
  noteChanges(piece, changes, most);
}
