// A block's side of a sweep. Before a round, a block writes each edge's 1 − δ to the edge's cell. After the round, it
// takes the new message from that cell. index.ts explains blocks, rounds and cells.
import { RULE_OWN, RULE_RHO, RULE_SIGMA, RULE_WARNINGS } from "../../src/generated/constants";
import * as map from "../../src/generated/formula-map";
import { evens, gatherByLiteral, largestLane, sumLanes } from "./lanes";
import {
  blockAt,
  cellsOf,
  edgesIn,
  leastMessage,
  literalsOf,
  liveIn,
  messagesOf,
  padded,
  padWithOnes,
  slotsOf,
  stripAt,
  TURN,
} from "./layout";
import { oddsAgainst, rhoRule, sigmaRule, warningRule } from "./rules";
import { clearTable, collect, publish, weigh } from "./variables";

/** Writes `oddsAgainst` each of a block's literals to `odds`. */
export function fillOdds(block: u32, odds: usize): void {
  const rho = v128.load_splat<f32>(map.RHO);
  const one = v128.load_splat<f32>(map.ONE);
  const tiny = v128.load_splat<f32>(map.TINY);
  let table = slotsOf(block, map.TABLE, 16);
  for (const end = odds + 8 * padded(liveIn(block)); odds < end; odds += 16, table += 32) {
    const own = inline.always(evens(v128.load(table), v128.load(table, 16)));
    const opposite = v128.shuffle<f32>(own, own, 1, 0, 3, 2);
    v128.store(odds, inline.always(oddsAgainst(own, opposite, rho, one, tiny)));
  }
}

/** Writes each edge's 1 − δ under ρSP. */
function send(strip: usize, cells: usize, odds: usize): void {
  let literals = literalsOf(strip);
  let messages = messagesOf(strip);
  for (const end = cells + 4 * edgesIn(strip); cells < end; cells += 4 * TURN) {
    const first = inline.always(gatherByLiteral(odds, literals, 4, 0));
    const second = inline.always(gatherByLiteral(odds, literals + 8, 4, 0));
    v128.store(cells, inline.always(rhoRule(first, v128.load(messages))));
    v128.store(cells, inline.always(rhoRule(second, v128.load(messages, 16))), 16);
    messages += 4 * TURN;
    literals += 2 * TURN;
  }
}

/** As `send`, for the rules that need both of a variable's products for each edge. */
function sendByRule(block: u32, strip: usize): void {
  const rho = v128.load_splat<f32>(map.RHO);
  const sigma = v128.load_splat<f32>(map.SIGMA);
  const table = slotsOf(block, map.TABLE, 16);
  const degrees = slotsOf(block, map.DEGREES, 8);
  const warnings = load<u32>(map.RULE) == RULE_WARNINGS;
  if (!warnings && load<u32>(map.RULE) != RULE_SIGMA) unreachable();
  let literals = literalsOf(strip);
  let messages = messagesOf(strip);
  let cells = cellsOf(block);
  for (const end = cells + 4 * edgesIn(strip); cells < end; cells += 16, messages += 16, literals += 8) {
    const own = inline.always(gatherByLiteral(table, literals, 8, 0));
    const opposite = inline.always(gatherByLiteral(table, literals, 8, 1));
    if (warnings) {
      v128.store(cells, inline.always(warningRule(own, opposite, v128.load(messages))));
      continue;
    }
    const u = inline.always(gatherByLiteral(degrees, literals, 4, 0));
    const s = inline.always(gatherByLiteral(degrees, literals, 4, 1));
    v128.store(cells, sigmaRule(own, opposite, v128.load(messages), u, s, rho, sigma));
  }
}

/**
 * Multiplies two edges' pairs of factors into their literals' pairs of products. The edges go in turn, since they may
 * have the same literal.
 */
function scatterPair(first: usize, second: usize, factors: v128): void {
  v128.store_lane<f64>(first, f32x4.mul(v128.load_splat<f64>(first), factors), 0);
  v128.store_lane<f64>(second, f32x4.mul(v128.load_splat<f64>(second), factors), 1);
}

/** Multiplies four edges' ratios into the products to read, and their messages into the new products. */
function scatter(table: usize, literals: usize, ratio: v128, message: v128): void {
  const a = table + 8 * <u32>load<u16>(literals);
  const b = table + 8 * <u32>load<u16>(literals, 2);
  const c = table + 8 * <u32>load<u16>(literals, 4);
  const d = table + 8 * <u32>load<u16>(literals, 6);
  inline.always(scatterPair(a, b, v128.shuffle<f32>(ratio, message, 0, 4, 1, 5)));
  inline.always(scatterPair(c, d, v128.shuffle<f32>(ratio, message, 2, 6, 3, 7)));
}

/**
 * Damps and stores the new messages in a block's cells, and multiplies them into its TABLE. This is the hottest loop,
 * so callers pass constants for `damped` and `inPlace`, and inline it.
 */
function receiveAs(block: u32, strip: usize, damped: bool, inPlace: bool): void {
  const one = v128.load_splat<f32>(map.ONE);
  const damping = v128.load_splat<f32>(map.DAMPING);
  const fresh = f32x4.sub(one, damping);
  const floor = f32x4.splat(leastMessage());
  const unsigned = i32x4.shr_u(i32x4.eq(damping, damping), 1);
  const table = slotsOf(block, map.TABLE, 16);
  let literals = literalsOf(strip);
  let messages = messagesOf(strip);
  let cells = cellsOf(block);
  let totalChange = f32x4.splat(0);
  let largest = totalChange;
  for (const end = cells + 4 * edgesIn(strip); cells < end; cells += 4 * TURN) {
    const oldFirst = v128.load(messages);
    const oldSecond = v128.load(messages, 16);
    let first = f32x4.pmax(v128.load(cells), floor);
    let second = f32x4.pmax(v128.load(cells, 16), floor);
    if (damped) {
      first = f32x4.add(f32x4.mul(fresh, first), f32x4.mul(damping, oldFirst));
      second = f32x4.add(f32x4.mul(fresh, second), f32x4.mul(damping, oldSecond));
    }
    v128.store(messages, first);
    v128.store(messages, second, 16);
    const changeFirst = v128.and(f32x4.sub(first, oldFirst), unsigned);
    const changeSecond = v128.and(f32x4.sub(second, oldSecond), unsigned);
    totalChange = f32x4.add(totalChange, f32x4.add(changeFirst, changeSecond));
    largest = f32x4.pmax(largest, f32x4.pmax(changeFirst, changeSecond));
    inline.always(scatter(table, literals, inPlace ? f32x4.div(first, oldFirst) : one, first));
    inline.always(scatter(table, literals + 8, inPlace ? f32x4.div(second, oldSecond) : one, second));
    messages += 4 * TURN;
    literals += 2 * TURN;
  }
  const fields = blockAt(block);
  store<f64>(fields + map.TOTAL_CHANGE, load<f64>(fields + map.TOTAL_CHANGE) + sumLanes(totalChange));
  store<f64>(fields + map.MAX_CHANGE, max(load<f64>(fields + map.MAX_CHANGE), largestLane(largest)));
}

/**
 * Reads a word of each cache line of a block's TABLE. Reading in order takes far less time than the same cache misses
 * would at random.
 */
function prefetchTable(block: u32, scratch: usize): void {
  let words: u32 = 0;
  for (let at = slotsOf(block, map.TABLE, 16), end = at + 16 * liveIn(block); at < end; at += 64)
    words ^= load<u32>(at);
  store<u32>(scratch, words);
}

function receive(block: u32, strip: usize, scratch: usize): void {
  prefetchTable(block, scratch);
  padWithOnes(cellsOf(block), edgesIn(strip));
  if (load<u32>(map.IN_PLACE) == 0) inline.always(receiveAs(block, strip, true, false));
  else if (load<f32>(map.DAMPING) > 0) inline.always(receiveAs(block, strip, true, true));
  else inline.always(receiveAs(block, strip, false, true));
}

/**
 * One block's task between two rounds. It receives the messages of the round before ROUND, or opens the sweep. It then
 * sends those of ROUND, or closes the sweep.
 */
export function sweepBlock(block: u32, scratch: usize): void {
  const round = load<u32>(map.ROUND);
  if (round > 0) receive(block, stripAt(block, round - 1), scratch);
  else {
    publish(block);
    store<f64>(blockAt(block) + map.TOTAL_CHANGE, 0);
    store<f64>(blockAt(block) + map.MAX_CHANGE, 0);
  }
  const rule = load<u32>(map.RULE);
  if (round == load<u32>(map.ROUND_COUNT)) {
    collect(block);
    weigh(block);
  } else if (rule == RULE_RHO) {
    fillOdds(block, scratch);
    send(stripAt(block, round), cellsOf(block), scratch);
  } else if (rule != RULE_OWN) sendByRule(block, stripAt(block, round));
}

/** Multiplies a block's messages together in the order of a sweep, and changes no message. */
export function multiplyBlock(block: u32): void {
  const products = slotsOf(block, map.TABLE, 16) + 4;
  clearTable(block);
  for (let round: u32 = 0; round < load<u32>(map.ROUND_COUNT); round++) {
    const strip = stripAt(block, round);
    let messages = messagesOf(strip);
    for (let at = literalsOf(strip), end = at + 2 * edgesIn(strip); at < end; at += 2, messages += 4) {
      const product = products + 8 * <u32>load<u16>(at);
      store<f32>(product, load<f32>(product) * load<f32>(messages));
    }
  }
  collect(block);
  weigh(block);
}
