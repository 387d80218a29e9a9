// Passes over all of a formula's clauses, a piece for each item. scripts/layouts/passes.ts describes the memory. This
// module is also translated to JavaScript, so it uses no SIMD.
import * as map from "../src/generated/passes-map";
import { claim, complete, postedTask } from "./threads";

export { awaitTask, isDone, post, postings } from "./threads";

/** Where the formula's edge 0 would lie, if the window began with it. */
function literalsBase(): u32 {
  return load<u32>(map.LITERALS) - 4 * load<u32>(load<u32>(map.OFFSETS));
}

/**
 * Converts the DIMACS literal at `at` in place, as `fromDimacs` of src/problem/cnf/factor-graph.ts does. Returns the
 * variable.
 */
function convertAt(at: u32): i32 {
  const literal = load<i32>(at);
  const sign = literal >> 31;
  const variable = (literal ^ sign) - sign - 1;
  store<i32>(at, 2 * variable - sign);
  return variable;
}

function convert(piece: usize): void {
  const offsets = load<u32>(map.OFFSETS);
  const base = literalsBase();
  let shortest = u32.MAX_VALUE;
  let longest: u32 = 0;
  let repeats: u32 = 0;
  for (
    let clause = load<u32>(piece + map.FIRST_CLAUSE), last = load<u32>(piece + map.END_CLAUSE);
    clause < last;
    clause++
  ) {
    const first = load<u32>(offsets + 4 * clause);
    const length = load<u32>(offsets + 4 * clause, 4) - first;
    const start = base + 4 * first;
    if (length < shortest) shortest = length;
    if (length > longest) longest = length;
    if (length == 3) {
      const a = inline.always(convertAt(start));
      const b = inline.always(convertAt(start + 4));
      const c = inline.always(convertAt(start + 8));
      if (a == b || a == c || b == c) repeats = 1;
      continue;
    }
    for (let at = start, end = start + 4 * length; at < end; at += 4) {
      const variable = inline.always(convertAt(at));
      if (length > <u32>map.COMPARED_LENGTH) continue;
      for (let other = start; other < at; other += 4) if (load<i32>(other) >> 1 == variable) repeats = 1;
    }
  }
  store<u32>(piece + map.SHORTEST, shortest);
  store<u32>(piece + map.LONGEST, longest);
  store<u32>(piece + map.REPEATS, repeats);
}

/** Bit 0 says whether the literal at `at` is true, and MARKED whether its variable is marked. */
function stateOf(at: u32, values: u32): u32 {
  const literal = load<u32>(at);
  const value = <u32>load<u8>(values + (literal >> 1));
  return ((value >> (literal & 1)) & 1) | (value & map.MARKED);
}

/**
 * Lists a piece's chosen clauses in SELECTED, and returns the end of the list. Every clause is written, and is kept by
 * moving past it, since a branch would be unpredictable.
 */
function selectClauses(piece: usize): u32 {
  const offsets = load<u32>(map.OFFSETS);
  const values = load<u32>(map.VALUES);
  const required = load<u32>(map.REQUIRED);
  const base = literalsBase();
  let clause = load<u32>(piece + map.FIRST_CLAUSE);
  let entry = load<u32>(map.SELECTED) + 4 * clause;
  let at = base + 4 * load<u32>(offsets + 4 * clause);
  for (const last = load<u32>(piece + map.END_CLAUSE); clause < last; clause++) {
    const end = base + 4 * load<u32>(offsets + 4 * clause, 4);
    let state: u32 = 0;
    if (end - at == 12) {
      state =
        inline.always(stateOf(at, values)) |
        inline.always(stateOf(at + 4, values)) |
        inline.always(stateOf(at + 8, values));
      at = end;
    }
    for (; at < end; at += 4) state |= inline.always(stateOf(at, values));
    store<u32>(entry, clause);
    entry += 4 * <u32>((state & (required | 1)) == required);
  }
  return entry;
}

function selectAndSimplify(piece: usize): void {
  const offsets = load<u32>(map.OFFSETS);
  const values = load<u32>(map.VALUES);
  const first = load<u32>(piece + map.FIRST_CLAUSE);
  const base = literalsBase();
  const start = base + 4 * load<u32>(offsets + 4 * first);
  const selected = load<u32>(map.SELECTED);
  const lastEntry = selectClauses(piece);
  let to = start;
  for (let entry = selected + 4 * first; entry < lastEntry; entry += 4) {
    const bounds = offsets + 4 * load<u32>(entry);
    for (let at = base + 4 * load<u32>(bounds), end = base + 4 * load<u32>(bounds, 4); at < end; at += 4) {
      const literal = load<u32>(at);
      store<u32>(to, literal);
      to += 4 * <u32>(((<u32>load<u8>(values + (literal >> 1))) & ~map.MARKED) == 0);
    }
    store<u32>(load<u32>(map.ENDS) + entry - selected, (to - start) >> 2);
  }
  store<u32>(piece + map.PASSED_OVER, load<u32>(piece + map.END_CLAUSE) - ((lastEntry - selected) >> 2));
}

/** Does one item of the posted task, if any is left. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  const piece = load<u32>(map.PIECES) + item * map.PIECE_BYTES;
  if (postedTask() == map.TASK_CONVERT) convert(piece);
  else selectAndSimplify(piece);
  complete(thread);
  return true;
}
