// The buffers that hold what a drop leaves. The clauses that stay are sorted into BUCKETS by their least slot. A sweep
// then finds one record of each clause in the cache, and the other records among fewer and fewer slots.
// include: generated/constants.wgsl

struct Kept {
  slots: u32,
  // Shape [segments][BUCKETS]. drop.wgsl counts each bucket's clauses here. The host then writes each bucket's first
  // place, for sort.wgsl.
  buckets: array<atomic<u32>>,
}

@group(0) @binding(12) var<storage, read_write> kept: Kept;

fn bucketOf(leastLiteral: u32) -> u32 {
  return min((leastLiteral >> 1u) / (kept.slots / BUCKETS + 1u), BUCKETS - 1u);
}
