// TabuCol (Hertz and de Werra): recolour the clashing vertex whose new colour lowers the clashes most, or raises them
// least, and forbid its old colour for a while. A vertex's table of clashes is read eight colours at a time.
// scripts/layouts/tabu.ts describes the memory.
import * as map from "../src/generated/tabu-map";
import { claim, complete } from "./threads";

export { awaitTask, isDone, post, postings } from "./threads";

/** A colour is forbidden for up to so many moves at random, and 3/5 of a move for each clashing vertex (Galinier and Hao). */
const TENURE_SPREAD: u32 = 10;
const MOST_TENURE: u32 = 8000;
/** When a search's clock reaches this time, the clock and all expiries are set back, so that they fit in 16 bits. */
const LATEST_TIME: u32 = 20000;
/**
 * The work of choosing a move, in visits to a neighbour: a fixed amount, and an amount for each clashing vertex, beside
 * its vectors.
 */
const VISITS_PER_MOVE: u32 = 30;
const VISITS_PER_UNHAPPY: u32 = 4;

/** Uniform below `bound`, by Knuth's MMIX generator. */
function below(search: usize, bound: u32): u32 {
  const random = load<u64>(search + map.RANDOM) * 6364136223846793005 + 1442695040888963407;
  store<u64>(search + map.RANDOM, random);
  return <u32>(((random >> 32) * bound) >> 32);
}

function addUnhappy(search: usize, vertex: u32): void {
  const count = load<u32>(search + map.UNHAPPY_COUNT);
  store<u32>(load<u32>(search + map.UNHAPPY) + 4 * count, vertex);
  store<u32>(load<u32>(search + map.PLACES) + 4 * vertex, count);
  store<u32>(search + map.UNHAPPY_COUNT, count + 1);
}

function removeUnhappy(search: usize, vertex: u32): void {
  const count = load<u32>(search + map.UNHAPPY_COUNT) - 1;
  const last = load<u32>(load<u32>(search + map.UNHAPPY) + 4 * count);
  const place = load<u32>(load<u32>(search + map.PLACES) + 4 * vertex);
  store<u32>(load<u32>(search + map.UNHAPPY) + 4 * place, last);
  store<u32>(load<u32>(search + map.PLACES) + 4 * last, place);
  store<u32>(search + map.UNHAPPY_COUNT, count);
}

function keepBest(search: usize): void {
  memory.copy(
    load<u32>(search + map.BEST_COLORS),
    load<u32>(search + map.COLORS),
    4 * load<u32>(map.VERTICES),
  );
  store<u32>(search + map.FEWEST, load<u32>(search + map.VIOLATED));
}

/** Builds a search's tables from its COLORS. Returns the work, in visits. */
function setUp(search: usize): u32 {
  const row = load<u32>(map.ROW_BYTES);
  const offsets = load<u32>(map.OFFSETS);
  const colors = load<u32>(search + map.COLORS);
  let ends: u32 = 0;
  store<u32>(search + map.UNHAPPY_COUNT, 0);
  for (let vertex: u32 = 0; vertex < load<u32>(map.VERTICES); vertex++) {
    const clashes = load<u32>(search + map.CLASHES) + vertex * row;
    const own = 2 * load<u32>(colors + 4 * vertex);
    for (let at: u32 = 0; at < row; at += 2) {
      const isOpen = at != own && at < 2 * load<u32>(map.PALETTE);
      store<i16>(clashes + at, 0);
      store<i16>(load<u32>(search + map.EXPIRIES) + vertex * row + at, isOpen ? 0 : map.NEVER);
    }
    for (let arc = load<u32>(offsets + 4 * vertex); arc < load<u32>(offsets + 4 * vertex, 4); arc++) {
      const entry = clashes + 2 * load<u32>(colors + 4 * load<u32>(load<u32>(map.NEIGHBOURS) + 4 * arc));
      store<i16>(entry, load<i16>(entry) + 1);
    }
    ends += load<u16>(clashes + own);
    if (load<u16>(clashes + own) > 0) addUnhappy(search, vertex);
  }
  store<u32>(search + map.VIOLATED, ends / 2);
  store<u32>(search + map.TIME, 0);
  store<u32>(search + map.FRESH, 0);
  keepBest(search);
  return load<u32>(offsets + 4 * load<u32>(map.VERTICES)) + (load<u32>(map.VERTICES) * row) / 2;
}

function setTimeBack(search: usize): void {
  const start = load<u32>(search + map.EXPIRIES);
  for (let at = start; at < start + load<u32>(map.VERTICES) * load<u32>(map.ROW_BYTES); at += 16) {
    const expiries = v128.load(at);
    const earlier = i16x8.sub_sat_u(expiries, i16x8.splat(<i16>LATEST_TIME));
    v128.store(at, v128.bitselect(expiries, earlier, i16x8.eq(expiries, i16x8.splat(<i16>map.NEVER))));
  }
  store<u32>(search + map.TIME, 0);
}

function leastLane(lanes: v128): i32 {
  let least = i16x8.min_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1));
  least = i16x8.min_s(least, v128.shuffle<i32>(least, least, 1, 0, 3, 2));
  return min<i32>(i16x8.extract_lane_s(least, 0), i16x8.extract_lane_s(least, 1));
}

/**
 * One of the best moves at random, as its offset in CLASHES, or −1 if all are forbidden. A forbidden move is allowed if
 * it leads to fewer clashes than the search has ever had.
 */
function chooseMove(search: usize): i32 {
  const row = load<u32>(map.ROW_BYTES);
  const colors = load<u32>(search + map.COLORS);
  const clashes = load<u32>(search + map.CLASHES);
  const expiries = load<u32>(search + map.EXPIRIES);
  const ties = load<u32>(search + map.TIES);
  const now = i16x8.splat(<i16>load<u32>(search + map.TIME));
  const never = i16x8.splat(<i16>map.NEVER);
  const record = i16x8.splat(
    <i16>max(-map.NEVER, load<i32>(search + map.FEWEST) - load<i32>(search + map.VIOLATED)),
  );
  let best = i16x8.splat(<i16>(map.NEVER - 1));
  let end = ties;
  let count: u32 = 0;
  let unhappy = load<u32>(search + map.UNHAPPY);
  for (const last = unhappy + 4 * load<u32>(search + map.UNHAPPY_COUNT); unhappy < last; unhappy += 4) {
    const vertex = load<u32>(unhappy);
    const own = v128.load_splat<i16>(clashes + vertex * row + 2 * load<u32>(colors + 4 * vertex));
    for (let at = vertex * row, rowEnd = at + row; at < rowEnd; at += 16) {
      const expiry = v128.load(expiries + at);
      const plain = i16x8.sub(v128.load(clashes + at), own);
      const forbidden = v128.or(
        v128.andnot(i16x8.gt_s(expiry, now), i16x8.lt_s(plain, record)),
        i16x8.eq(expiry, never),
      );
      const rises = v128.bitselect(never, plain, forbidden);
      if (v128.any_true(i16x8.lt_s(rises, best))) {
        best = i16x8.splat(<i16>leastLane(rises));
        end = ties;
        count = 0;
      }
      // Whether a vector holds a best move is unpredictable. So every vector is noted, and the next overwrites the note
      // if it holds none.
      const lanes = i16x8.bitmask(i16x8.eq(rises, best));
      store<u32>(end, at);
      store<u32>(end, lanes, 4);
      end += 8 * <u32>(lanes != 0);
      count += popcnt(lanes);
    }
  }
  if (count == 0) return -1;
  let tie = ties;
  let chosen = below(search, count);
  for (; chosen >= popcnt(load<u32>(tie, 4)); tie += 8) chosen -= popcnt(load<u32>(tie, 4));
  let lanes = load<u32>(tie, 4);
  for (; chosen > 0; chosen--) lanes &= lanes - 1;
  return load<u32>(tie) + 2 * ctz(lanes);
}

/** Gives a vertex another colour, and forbids its old colour for a while. Returns the vertex's degree. */
function recolor(search: usize, vertex: u32, color: u32): u32 {
  const row = load<u32>(map.ROW_BYTES);
  const colors = load<u32>(search + map.COLORS);
  const old = load<u32>(colors + 4 * vertex);
  const ofOld = load<u32>(search + map.CLASHES) + 2 * old;
  const ofNew = load<u32>(search + map.CLASHES) + 2 * color;
  const tenure = min(
    MOST_TENURE,
    below(search, TENURE_SPREAD) + (3 * load<u32>(search + map.UNHAPPY_COUNT)) / 5,
  );
  const expiries = load<u32>(search + map.EXPIRIES) + vertex * row;
  store<i16>(expiries + 2 * old, load<u32>(search + map.TIME) + 1 + tenure);
  store<i16>(expiries + 2 * color, map.NEVER);
  store<u32>(colors + 4 * vertex, color);
  const after = <u32>load<u16>(ofNew + vertex * row);
  store<u32>(
    search + map.VIOLATED,
    load<u32>(search + map.VIOLATED) + after - load<u16>(ofOld + vertex * row),
  );
  if (after == 0) removeUnhappy(search, vertex);
  const first = load<u32>(map.NEIGHBOURS) + 4 * load<u32>(load<u32>(map.OFFSETS) + 4 * vertex);
  const end = load<u32>(map.NEIGHBOURS) + 4 * load<u32>(load<u32>(map.OFFSETS) + 4 * vertex, 4);
  for (let arc = first; arc < end; arc += 4) {
    const other = load<u32>(arc);
    const left = <u32>load<u16>(ofOld + other * row) - 1;
    const before = <u32>load<u16>(ofNew + other * row);
    store<u16>(ofOld + other * row, left);
    store<u16>(ofNew + other * row, before + 1);
    const own = load<u32>(colors + 4 * other);
    if ((left | (own ^ old)) == 0) removeUnhappy(search, other);
    if ((before | (own ^ color)) == 0) addUnhappy(search, other);
  }
  return (end - first) / 4;
}

function run(search: usize): void {
  const row = load<u32>(map.ROW_BYTES);
  let visited: u32 = load<u32>(search + map.FRESH) != 0 ? setUp(search) : 0;
  while (
    visited < load<u32>(map.VISITS) &&
    load<u32>(search + map.MOVES_LEFT) > 0 &&
    load<u32>(search + map.VIOLATED) > 0
  ) {
    if (load<u32>(search + map.TIME) == LATEST_TIME) setTimeBack(search);
    visited += VISITS_PER_MOVE + load<u32>(search + map.UNHAPPY_COUNT) * (VISITS_PER_UNHAPPY + row / 16);
    const move = inline.always(chooseMove(search));
    if (move >= 0) visited += inline.always(recolor(search, <u32>move / row, (<u32>move % row) / 2));
    if (load<u32>(search + map.VIOLATED) <= load<u32>(search + map.FEWEST)) keepBest(search);
    store<u32>(search + map.TIME, load<u32>(search + map.TIME) + 1);
    store<u32>(search + map.MOVES_LEFT, load<u32>(search + map.MOVES_LEFT) - 1);
  }
  store<u32>(search + map.VISITED, visited);
}

/** Does one item of the posted task, if any is left. An item is a search. */
export function take(thread: u32): bool {
  const item = claim(thread);
  if (item < 0) return false;
  run(load<u32>(map.SEARCHES) + map.SEARCH_BYTES * item);
  complete(thread);
  return true;
}
