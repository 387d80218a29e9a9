// The messages of parity checks, and of tables of three or more variables. A cavity is a variable's belief without this
// factor's message. Each message combines all the other cavities, so products from before and after each variable give
// all messages at once. ⊕ stands for a sum, or under max-product for a maximum.
import { all, inPairs } from "../vectors";
import { inVectors, plus } from "./edges";

/** The weights of an even and an odd sum of two independent parts, each given as (even, odd, even, odd). */
function joined(x: v128, y: v128, maximum: bool): v128 {
  const whenEven = f32x4.mul(x, v128.shuffle<f32>(y, y, 0, 0, 0, 0));
  return plus(whenEven, f32x4.mul(inPairs(x), v128.shuffle<f32>(y, y, 1, 1, 1, 1)), maximum);
}

/**
 * The messages of a parity check. Each variable's message joins the parity of the variables before it with the parity
 * of those after it.
 */
export function combineParity(
  arity: u32,
  weights: usize,
  cavities: usize,
  fresh: usize,
  maximum: bool,
): void {
  let before = v128.load_splat<u64>(weights);
  for (let at: u32 = 0; at < 16 * arity; at += 16) {
    // Each cavity is scaled so that its ⊕ is 1. No product of cavities then overflows or underflows.
    const heard = v128.load(cavities + at);
    const cavity = f32x4.div(heard, plus(heard, inPairs(heard), maximum));
    v128.store(cavities + at, cavity);
    v128.store(fresh + at, before);
    before = joined(before, cavity, maximum);
  }
  let after = f32x4(1, 0, 1, 0);
  for (let at = 16 * arity; at > 0;) {
    at -= 16;
    v128.store(
      fresh + at,
      v128.shuffle<f32>(joined(v128.load(fresh + at), after, maximum), all(0), 0, 1, 4, 4),
    );
    after = joined(after, v128.load(cavities + at), maximum);
  }
}

/** The next entry of the table that this thread is reading. */
let entry: usize = 0;

/**
 * ⊕ over the values of the last `arity` variables, of their table entries times their cavities. `before` is the product
 * of the earlier variables' cavities. Each value's share of its message is added to `sums`, which are f64.
 */
function sumFrom(arity: u32, sizes: usize, cavity: usize, sums: usize, before: f64, maximum: bool): f64 {
  const size = load<u32>(sizes);
  const bytes = inVectors(size);
  let whole: f64 = 0;
  for (let value: u32 = 0; value < size; value++) {
    const heard = <f64>load<f32>(cavity + 4 * value);
    const after =
      arity == 1
        ? <f64>load<f32>(entry + 4 * value)
        : sumFrom(arity - 1, sizes + 4, cavity + bytes, sums + 2 * bytes, before * heard, maximum);
    const sum = load<f64>(sums + 8 * value);
    store<f64>(sums + 8 * value, maximum ? max(sum, before * after) : sum + before * after);
    whole = maximum ? max(whole, heard * after) : whole + heard * after;
  }
  if (arity == 1) entry += 4 * size;
  return whole;
}

/**
 * The messages of a table of any arity. The cavities end where `fresh` begins, and the working space after the new
 * messages holds the sums.
 */
export function combineTable(
  arity: u32,
  sizes: usize,
  table: usize,
  cavities: usize,
  fresh: usize,
  maximum: bool,
): void {
  const bytes = fresh - cavities;
  const sums = fresh + bytes;
  for (let at: usize = 0; at < 2 * bytes; at += 16) v128.store(sums + at, all(0));
  entry = table;
  sumFrom(arity, sizes, cavities, sums, 1, maximum);
  for (let at: usize = 0; at < bytes; at += 4) store<f32>(fresh + at, <f32>load<f64>(sums + 2 * at));
}
