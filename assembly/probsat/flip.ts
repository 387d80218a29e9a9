// What one flip does to a walker's state. Each clause has one word, which holds the number of its true literals and the
// XOR of their variables. With one true literal, that XOR names the variable whose flip would break the clause. `State`
// is the type of that word.
import * as map from "../../src/generated/probsat-map";

/** A shorter list of clauses is visited faster one by one than four at a time. */
const SIMD_FROM_BYTES: usize = 64;

/** Adds to a word of memory, and returns the word's old value. */
export function add(address: usize, amount: u32): u32 {
  const before = load<u32>(address);
  store<u32>(address, before + amount);
  return before;
}

/** Where the part of a list that is worth visiting four clauses at a time ends. */
function endOfFours<State>(at: usize, end: usize): usize {
  return ASC_FEATURE_SIMD && sizeof<State>() == 4 && end - at >= SIMD_FROM_BYTES
    ? end - ((end - at) & 15)
    : at;
}

/**
 * The first loop of `gainLiteral` or of `loseLiteral`, for four clauses at a time. Returns the end of what it has
 * set aside.
 */
function visitFours(walker: usize, at: usize, end: usize, code: u32, one: u32, gaining: bool): usize {
  if (!ASC_FEATURE_SIMD) return unreachable();
  const states = load<u32>(walker + map.STATES);
  const packings = load<u32>(map.PACKINGS);
  const codes = i32x4.splat(code);
  const steps = i32x4.splat(gaining ? one : 0 - one);
  const aboveOne = i32x4.splat(0 - 2 * one);
  let last = load<u32>(walker + map.SCRATCH);
  for (; at < end; at += 16) {
    const a = states + 4 * load<u32>(at);
    const b = states + 4 * load<u32>(at, 4);
    const c = states + 4 * load<u32>(at, 8);
    const d = states + 4 * load<u32>(at, 12);
    let before = v128.load_lane<u32>(b, v128.load_zero<u32>(a), 1);
    before = v128.load_lane<u32>(d, v128.load_lane<u32>(c, before, 2), 3);
    const after = i32x4.add(v128.xor(before, codes), steps);
    v128.store_lane<u32>(a, after, 0);
    v128.store_lane<u32>(b, after, 1);
    v128.store_lane<u32>(c, after, 2);
    v128.store_lane<u32>(d, after, 3);
    const lanes = i32x4.bitmask(i32x4.eq(v128.and(gaining ? before : after, aboveOne), i32x4.splat(0)));
    v128.store(last, i8x16.swizzle(gaining ? before : v128.load(at), v128.load(packings + 16 * lanes)));
    last += 4 * popcnt(lanes);
  }
  return last;
}

// `gainLiteral` and `loseLiteral` each have two loops. The first changes the clauses' words, and sets aside the few
// clauses whose break counts change. The second handles those clauses. Which clauses they are is unpredictable, so
// neither loop branches on it.

/** Adds a true literal to the clauses listed at `at … end`. Returns how many of them were violated. */
function gainLiteral<State>(walker: usize, at: usize, end: usize, code: State, one: State): u32 {
  const states = load<u32>(walker + map.STATES);
  const aside = load<u32>(walker + map.SCRATCH);
  const rest = inline.always(endOfFours<State>(at, end));
  let last = rest > at ? inline.always(visitFours(walker, at, rest, <u32>code, <u32>one, true)) : aside;
  for (at = rest; at < end; at += 4) {
    const place = states + sizeof<State>() * load<u32>(at);
    const before = load<State>(place);
    store<State>(place, (before ^ code) + one);
    store<u32>(last, <u32>before);
    last += 4 * <u32>(before < one + one);
  }
  // The word of a violated clause names no variable, so such clauses count down the spare entry 0 of BREAKS.
  const breaks = load<u32>(walker + map.BREAKS);
  const codeMask = (<u32>(one - 1)) & ~3;
  store<u32>(breaks, 0);
  for (at = aside; at < last; at += 4) inline.always(add(breaks + (load<u32>(at) & codeMask), -1));
  return -load<u32>(breaks);
}

/** Takes a true literal from the clauses listed at `at … end`. */
function loseLiteral<State>(walker: usize, at: usize, end: usize, code: State, one: State): void {
  const states = load<u32>(walker + map.STATES);
  const aside = load<u32>(walker + map.SCRATCH);
  const rest = inline.always(endOfFours<State>(at, end));
  let last = rest > at ? inline.always(visitFours(walker, at, rest, <u32>code, <u32>one, false)) : aside;
  for (at = rest; at < end; at += 4) {
    const clause = load<u32>(at);
    const after = (load<State>(states + sizeof<State>() * clause) ^ code) - one;
    store<State>(states + sizeof<State>() * clause, after);
    store<u32>(last, clause);
    last += 4 * <u32>(after < one + one);
  }
  const breaks = load<u32>(walker + map.BREAKS);
  const list = load<u32>(walker + map.LIST);
  const codeMask = (<u32>(one - 1)) & ~3;
  let listed = load<u32>(walker + map.LISTED);
  for (at = aside; at < last; at += 4) {
    const clause = load<u32>(at);
    const state = load<State>(states + sizeof<State>() * clause);
    inline.always(add(breaks + ((<u32>state) & codeMask), 1));
    store<u32>(list + 4 * listed, clause);
    listed += <u32>(state == 0);
    store<State>(states + sizeof<State>() * clause, state | (<State>(state == 0)));
  }
  store<u32>(walker + map.LISTED, listed);
}

/** Makes a false literal true. Returns the number of clauses visited. */
export function flip<State>(walker: usize, literal: u32, one: State): u32 {
  const firsts = load<u32>(map.FIRST_OCCURRENCES);
  const occurrences = load<u32>(map.OCCURRENCES);
  const variable = literal >> 1;
  const code = <State>(4 * variable + 4);
  const chunk: usize = 4 * map.CHUNK;
  let made: u32 = 0;
  let end = occurrences + 4 * load<u32>(firsts + 4 * literal, 4);
  for (let at = occurrences + 4 * load<u32>(firsts + 4 * literal); at < end; at += chunk)
    made += inline.always(gainLiteral<State>(walker, at, at + min(chunk, end - at), code, one));
  end = occurrences + 4 * load<u32>(firsts + 4 * (literal ^ 1), 4);
  for (let at = occurrences + 4 * load<u32>(firsts + 4 * (literal ^ 1)); at < end; at += chunk)
    inline.always(loseLiteral<State>(walker, at, at + min(chunk, end - at), code, one));

  const breaks = load<u32>(walker + map.BREAKS) + <u32>code;
  inline.always(add(walker + map.VIOLATED, load<u32>(breaks) - made));
  store<u32>(breaks, made);
  store<u8>(load<u32>(walker + map.VALUES) + variable, 1 + (literal & 1));
  const size = load<u32>(walker + map.TRAIL_SIZE);
  store<u32>(load<u32>(walker + map.TRAIL) + 4 * size, variable);
  store<u32>(walker + map.TRAIL_SIZE, min(size + 1, load<u32>(walker + map.TRAIL_LENGTH)));
  return load<u32>(firsts + 8 * variable, 8) - load<u32>(firsts + 8 * variable);
}
