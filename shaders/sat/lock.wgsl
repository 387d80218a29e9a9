// The first pass of a drop, which removes the clauses that are satisfied for good. One invocation takes a run of slots,
// and locks each fixed variable whose support is at least `params.support`. Reads `values` and `biases`; writes
// `newLiterals`, `stayingInGroup`, and a bias of ±1 for each locked variable.
// include: include/locks.wgsl
// include: include/records.wgsl
// include: include/scan.wgsl

// `values` and `biases` have the shape [variables].
@group(0) @binding(4) var<storage, read> values: array<u32>;
@group(0) @binding(5) var<storage, read_write> biases: array<f32>;
// Shape [slots]: the new number of the positive literal, counted from the workgroup's first, or what it is locked as.
@group(0) @binding(6) var<storage, read_write> newLiterals: array<u32>;
// Shape [workgroups]: the variables that are not locked.
@group(0) @binding(7) var<storage, read_write> stayingInGroup: array<u32>;

// Locks the variable in a slot if its support suffices. Returns whether the variable is locked.
fn lock(slot: u32) -> bool {
  let variable = variableAt(slot);
  let value = values[variable];
  let direction = select(1.0, -1.0, value == 2u);
  if (value == 0u || direction * biases[variable] < params.support) { return false; }
  biases[variable] = direction;
  newLiterals[slot] = select(LOCKED_TRUE, LOCKED_FALSE, value == 2u);
  return true;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  // The variables keep their order, since ties are broken by slot. So an invocation takes slots that are neighbours.
  let span = spanOf(group.x, params.slots);
  let each = itemsPerInvocation(params.slots);
  let first = span.first + lane * each;
  var staying = 0u;
  for (var turn = 0u; turn < each && first + turn < span.end; turn++) { staying |= u32(!lock(first + turn)) << turn; }
  var next = sumBefore(lane, vec2u(countOneBits(staying), 0u)).x;
  for (; staying != 0u; staying &= staying - 1u) {
    newLiterals[first + firstTrailingBit(staying)] = 2u * next;
    next++;
  }
  if (lane == WORKGROUP - 1u) { stayingInGroup[group.x] = next; }
}
