// include: include/control.wgsl
// include: include/wide.wgsl

// Each literal's −Σ ln(1 − η) as a Wide: first all the low words, then all the high words. A message is stored
// as its own term, and only its changes are added here, so the sums are exact and never drift.
@group(0) @binding(2) var<storage, read_write> sums: array<atomic<u32>>;

fn replaceTerm(literal: u32, old: u32, fresh: u32) {
  let change = Wide(fresh - old, select(0u, 0xffffffffu, fresh < old));
  let high = carry(atomicAdd(&sums[literal], change.x), change);
  if (high != 0u) { atomicAdd(&sums[2u * params.variables + literal], high); }
}
