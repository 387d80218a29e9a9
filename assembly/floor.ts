// For bench/kernels.js alone: the memory traffic of a sweep with none of its arithmetic.

/** As in the cpu engine, edges are gathered and then scattered this many bytes of them at a time. */
const TILE: usize = 768;

/** `slots` holds each edge's address in a table of 16-byte records, and `messages` one word per edge. */
export function gatherAndScatter(slots: usize, messages: usize, bytes: usize): void {
  for (let start: usize = 0; start < bytes; start += TILE) {
    const end = min(bytes, start + TILE);
    for (let at = start; at < end; at += 4) store<u32>(messages + at, load<u32>(load<u32>(slots + at)));
    for (let at = start; at < end; at += 4) store<u32>(load<u32>(slots + at), load<u32>(messages + at), 4);
  }
}
