// Changes to a group's clauses outside a sweep.
import * as map from "../src/engine/cpu/memory-map";
import { gather } from "./lanes";
import { leastMessage, packBytesOf, rowBytesOf } from "./sweep";

/** Where a clause's first edge lies within its group's rows. */
function placeOf(clause: u32, packBytes: usize): usize {
  return (clause >> 2) * packBytes + (clause & 3) * 4;
}

/** Fills the rest of the last pack with satisfied clauses whose messages never change. */
function pad(shard: usize, group: usize): void {
  const packBytes = packBytesOf(group);
  const slot = load<u32>(shard + map.TABLE) + load<u32>(map.TRUE_LITERAL) * 8;
  for (let clause = load<u32>(group + map.CLAUSE_COUNT); (clause & 3) != 0; clause++) {
    for (let row: usize = 0; row < packBytes; row += 16) {
      const at = placeOf(clause, packBytes) + row;
      store<u32>(load<u32>(group + map.SLOTS) + at, slot);
      store<f32>(load<u32>(group + map.MESSAGES) + at, packBytes == 16 ? leastMessage() : 1);
    }
  }
}

/** Moves the unsatisfied clauses to the front, in order. The table must be freshly published. */
export function dropSatisfied(shard: usize, group: usize): void {
  const slots = load<u32>(group + map.SLOTS);
  const messages = load<u32>(group + map.MESSAGES);
  const packBytes = packBytesOf(group);
  let kept: u32 = 0;
  for (let pack: usize = 0, total = rowBytesOf(group); pack < total; pack += packBytes) {
    let least = f32x4.splat(1);
    for (let at = pack; at < pack + packBytes; at += 16) {
      least = f32x4.pmin(least, inline.always(gather(slots + at, 0)));
    }
    const open = i32x4.bitmask(f32x4.gt(least, f32x4.splat(0)));
    // Every clause is copied, and a satisfied one then overwritten: that is cheaper than a random branch.
    for (let lane: u32 = 0; lane < 4; lane++) {
      const from = pack + lane * 4;
      const to = inline.always(placeOf(kept, packBytes));
      for (let row: usize = 0; row < packBytes; row += 16) {
        store<u32>(slots + to + row, load<u32>(slots + from + row));
        store<u32>(messages + to + row, load<u32>(messages + from + row));
      }
      kept += (open >> lane) & 1;
    }
  }
  store<u32>(group + map.CLAUSE_COUNT, kept);
  pad(shard, group);
}

/** `mix` of src/core/random.ts. */
function mix(word: u32): u32 {
  let x = (word ^ (word >> 16)) * 0x85ebca6b;
  x = (x ^ (x >> 13)) * 0xc2b2ae35;
  return x ^ (x >> 16);
}

/**
 * Lays out a group and draws its messages, as `startingMessage` does. The host leaves the group's literals
 * in MESSAGES, clause after clause, and each clause's first edge in the last words of SLOTS.
 */
export function drawMessages(shard: usize, group: usize): void {
  const slots = load<u32>(group + map.SLOTS);
  const messages = load<u32>(group + map.MESSAGES);
  const length = load<u32>(group + map.LENGTH);
  const count = load<u32>(group + map.CLAUSE_COUNT);
  const packBytes = packBytesOf(group);
  const firstEdges = slots + rowBytesOf(group) - ((count + 3) & ~3) * 4;
  const table = load<u32>(shard + map.TABLE);
  const seed = load<u32>(map.SEED);
  const warnings = load<u32>(map.RULE) == map.RULE_WARNINGS;
  const edges = load<u32>(shard + map.SCRATCH);
  for (let first: u32 = 0; first < count; first += 4) {
    const pack = (first >> 2) * packBytes;
    v128.store(edges, v128.load(firstEdges + first * 4));
    for (let lane: u32 = 0; lane < 4; lane++) {
      for (let index: u32 = 0; index < length; index++) {
        const literal = load<u32>(messages + pack + (lane * length + index) * 4);
        store<u32>(slots + pack + index * 16 + lane * 4, table + literal * 8);
      }
    }
    for (let lane: u32 = 0; lane < 4; lane++) {
      for (let index: u32 = 0; index < length; index++) {
        const draw =
          <f32>((inline.always(mix(load<u32>(edges + lane * 4) + index + seed)) >> 16) + 1) / 65536;
        store<f32>(messages + pack + index * 16 + lane * 4, warnings ? (draw > 0.5 ? 1 : 0.5) : draw);
      }
    }
  }
  pad(shard, group);
}
