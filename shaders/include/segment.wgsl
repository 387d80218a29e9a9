// A segment is a run of clauses that fits one binding. Its clauses are divided among the blocks of the in-place
// schedule, and a block's part may be empty.
// include: include/locks.wgsl

struct Segment {
  // For each block, its number of clauses that have not been dropped, and its first clause.
  clauses: vec4u,
  starts: vec4u,
  // The length of every clause, or 0 if the clauses have `offsets`.
  length: u32,
  // The number in the formula of the first edge, if the others follow it in order; else GATHERED.
  firstEdge: u32,
  // Where each clause's ε follows the edges in `literals`, which spares a binding; 0 if no clause is soft.
  softnessAt: u32,
  // The segment's number among those of the formula.
  number: u32,
}

@group(0) @binding(4) var<uniform> segment: Segment;
// A workgroup works on the block `firstBlock` plus the workgroup's y.
@group(0) @binding(5) var<uniform> firstBlock: u32;
// Shape [edges].
@group(0) @binding(6) var<storage, read_write> literals: array<u32>;
// Shape [edges]: −ln(1 − η) · SCALE.
@group(0) @binding(7) var<storage, read_write> messages: array<u32>;

fn softnessOf(clause: u32) -> f32 {
  if (segment.softnessAt == 0u) { return 0.0; }
  return bitcast<f32>(literals[segment.softnessAt + clause]);
}
