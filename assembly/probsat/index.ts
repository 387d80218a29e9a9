// The flips of probSAT, one independent walker on each thread. scripts/layouts/probsat.ts describes the memory.
// `State` is the type of a clause's word: u32, or u64 where a count and a variable do not fit in that.
import * as map from "../../src/generated/probsat-map";
import { add, flip } from "./flip";
import { claim, complete, postedTask, recordAt } from "../threads";

export { awaitTask, isDone, post, postings } from "../threads";

const LISTED_BIT = 1;

/** One pass of a counting sort of the edges by literal, as `listOccurrences` does it. */
function indexFormula(task: u32): void {
  const offsets = load<u32>(map.OFFSETS);
  const literals = load<u32>(map.LITERALS);
  const firsts = load<u32>(map.FIRST_OCCURRENCES);
  const occurrences = load<u32>(map.OCCURRENCES);
  const end = load<u32>(map.RANGE_END);
  for (let item = load<u32>(map.RANGE_START); item < end; item++) {
    if (task == map.TASK_SUM_OCCURRENCES) {
      inline.always(add(firsts + 4 * item + 4, load<u32>(firsts + 4 * item)));
      continue;
    }
    for (
      let edge = load<u32>(offsets + 4 * item), last = load<u32>(offsets + 4 * item, 4);
      edge < last;
      edge++
    ) {
      const place = firsts + 4 * load<u32>(literals + 4 * edge);
      if (task == map.TASK_COUNT_OCCURRENCES) inline.always(add(place + 8, 1));
      else store<u32>(occurrences + 4 * inline.always(add(place + 4, 1)), item);
    }
  }
}

/** What one true literal adds to a clause's word. */
function countUnit<State>(): State {
  const shift = <State>(8 * sizeof<State>() - load<u32>(map.COUNT_BITS));
  return (<State>1) << shift;
}

/** Goes on setting the clauses' words from the values. Returns how many of the `visits` are left. */
function countClauses<State>(walker: usize, visits: i32): i32 {
  const offsets = load<u32>(map.OFFSETS);
  const literals = load<u32>(map.LITERALS);
  const values = load<u32>(walker + map.VALUES);
  const states = load<u32>(walker + map.STATES);
  const breaks = load<u32>(walker + map.BREAKS);
  const list = load<u32>(walker + map.LIST);
  const one = countUnit<State>();
  let clause = load<u32>(walker + map.COUNTED);
  let listed = load<u32>(walker + map.LISTED);
  for (const end = load<u32>(map.CLAUSES); clause < end && visits > 0; clause++) {
    let state = <State>0;
    const last = load<u32>(offsets + 4 * clause, 4);
    for (let edge = load<u32>(offsets + 4 * clause); edge < last; edge++, visits--) {
      const literal = load<u32>(literals + 4 * edge);
      const mask = <State>0 - <State>(((<u32>load<u8>(values + (literal >> 1))) >> (literal & 1)) & 1);
      state = (state ^ (mask & (<State>(4 * (literal >> 1) + 4)))) + (mask & one);
    }
    inline.always(add(breaks + select<u32>(<u32>(state - one), 0, state - one < one), 1));
    store<u32>(list + 4 * listed, clause);
    listed += <u32>(state == 0);
    store<State>(states + sizeof<State>() * clause, state | (<State>(state == 0)));
  }
  store<u32>(walker + map.COUNTED, clause);
  store<u32>(walker + map.LISTED, listed);
  store<u32>(walker + map.VIOLATED, listed);
  if (clause == load<u32>(map.CLAUSES) && listed < load<u32>(walker + map.FEWEST)) noteBest(walker, listed);
  return visits;
}

/**
 * Makes the present values the best values. It follows the trail of flips if that is complete, and otherwise copies all
 * values.
 */
function noteBest(walker: usize, violated: u32): void {
  const values = load<u32>(walker + map.VALUES);
  const best = load<u32>(walker + map.BEST_VALUES);
  const trail = load<u32>(walker + map.TRAIL);
  const size = load<u32>(walker + map.TRAIL_SIZE);
  if (size >= load<u32>(walker + map.TRAIL_LENGTH)) memory.copy(best, values, load<u32>(map.VARIABLES));
  else
    for (let at = trail; at < trail + 4 * size; at += 4)
      store<u8>(best + load<u32>(at), load<u8>(values + load<u32>(at)));
  store<u32>(walker + map.TRAIL_SIZE, 0);
  store<u32>(walker + map.FEWEST, violated);
}

/** The literal of a violated clause to make true. `draw` is uniform in [0, 1). */
function chooseLiteral(walker: usize, clause: u32, draw: f64): u32 {
  const offsets = load<u32>(map.OFFSETS) + 4 * clause;
  const first = load<u32>(map.LITERALS) + 4 * load<u32>(offsets);
  const length = load<u32>(offsets, 4) - load<u32>(offsets);
  const weights = load<u32>(map.WEIGHTS);
  const preferences = load<u32>(map.PREFERENCES);
  const breaks = load<u32>(walker + map.BREAKS);
  const sums = load<u32>(walker + map.SCRATCH);
  const undoing = load<u32>(walker + map.UNDOING);
  const undoPenalty = load<u32>(map.UNDO_PENALTY);
  let total: f64 = 0;
  for (let index: u32 = 0; index < length; index++) {
    const literal = load<u32>(first + 4 * index);
    const count = load<u32>(breaks + 4 * (literal >> 1), 4) + select<u32>(undoPenalty, 0, literal == undoing);
    let weight = load<f64>(weights + 8 * min<u32>(count, map.MOST_BREAKS));
    if (preferences != 0) weight *= load<f32>(preferences + 4 * literal);
    store<f64>(sums + 8 * index, (total += weight));
  }
  // Counting the sums below the draw needs no branch.
  let chosen: u32 = 0;
  for (let index: u32 = 0; index < length - 1; index++)
    chosen += <u32>(load<f64>(sums + 8 * index) <= draw * total);
  return load<u32>(first + 4 * chosen);
}

/** Flips until no clause is violated, or the task's visits are used up. */
function walk<State>(walker: usize): void {
  let visits = load<i32>(map.VISITS);
  if (load<u32>(walker + map.COUNTED) < load<u32>(map.CLAUSES)) visits = countClauses<State>(walker, visits);
  const states = load<u32>(walker + map.STATES);
  const list = load<u32>(walker + map.LIST);
  const one = countUnit<State>();
  let random = load<u64>(walker + map.RANDOM);
  let flips: u32 = 0;
  while (visits > 0 && load<u32>(walker + map.VIOLATED) > 0) {
    // Knuth's MMIX generator, with its weak low bits mixed with the high ones.
    random = random * 6364136223846793005 + 1442695040888963407;
    const bits = (random ^ (random >> 29)) * 0xbf58476d1ce4e5b9;
    const listed = load<u32>(walker + map.LISTED);
    const entry = list + 4 * <u32>(((bits >> 32) * listed) >> 32);
    const clause = load<u32>(entry);
    const state = load<State>(states + sizeof<State>() * clause);
    if (state >= one) {
      store<State>(states + sizeof<State>() * clause, state ^ LISTED_BIT);
      store<u32>(entry, load<u32>(list + 4 * listed - 4));
      store<u32>(walker + map.LISTED, listed - 1);
      continue;
    }
    const literal = inline.always(
      chooseLiteral(walker, clause, <f64>(<i32>((<u32>bits) >> 1)) * (1.0 / 2147483648)),
    );
    visits -= load<u32>(map.FLIP_VISITS) + inline.always(flip<State>(walker, literal, one));
    store<u32>(walker + map.UNDOING, literal ^ 1);
    flips++;
    const violated = load<u32>(walker + map.VIOLATED);
    if (violated < load<u32>(walker + map.FEWEST)) noteBest(walker, violated);
  }
  store<u64>(walker + map.RANDOM, random);
  store<f64>(walker + map.FLIPS, load<f64>(walker + map.FLIPS) + flips);
}

/** Does one item of the posted task, if any is left. An item is a walker. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  if (postedTask() != map.TASK_WALK) indexFormula(postedTask());
  else if (load<u32>(map.STATE_BYTES) == 4) walk<u32>(recordAt(item));
  else walk<u64>(recordAt(item));
  complete(thread);
  return true;
}
