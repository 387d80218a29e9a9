// The variables of a formula. A variable lies in a SLOT, which is its number until some variables are locked. Those are
// taken out and the rest move up, so a decimation's passes shrink and its records come to fit in the cache.
// A literal is 2·slot + sign.
//
// Each literal has a SUM, −Σ ln(1 − η) over its messages, as a Wide. A message is stored as its own term of that sum,
// and only its changes are added, so the sums are exact and never drift.
// include: include/params.wgsl
// include: include/wide.wgsl

// All that an edge usually touches of its variable, so that an edge costs one cache line.
struct Record {
  // Each literal's ∏(1 − η). A fixed variable's true literal has 0, and its false literal 1.
  products: vec2f,
  // The low word of each literal's sum.
  lows: array<atomic<u32>, 2>,
}

// The fields of a variable that an edge seldom needs.
struct Annex {
  // The high word of each literal's sum.
  highs: array<atomic<u32>, 2>,
  // The variable's number, less its slot.
  shift: u32,
}

// `records` and `annexes` have the shape [slots].
@group(0) @binding(2) var<storage, read_write> records: array<Record>;
@group(0) @binding(3) var<storage, read_write> annexes: array<Annex>;

fn addToSum(literal: u32, change: Wide) {
  let high = carry(atomicAdd(&records[literal >> 1u].lows[literal & 1u], change.x), change);
  if (high != 0u) { atomicAdd(&annexes[literal >> 1u].highs[literal & 1u], high); }
}

fn replaceTerm(literal: u32, old: u32, fresh: u32) {
  addToSum(literal, Wide(fresh - old, select(0u, 0xffffffffu, fresh < old)));
}

fn variableAt(slot: u32) -> u32 {
  return slot + annexes[slot].shift;
}
