// LANES invocations count a clause in the `degrees` of its literals, unless a fixed variable satisfies it. Reads the
// products in `records`.
// include: include/each-clause.wgsl
// include: include/records.wgsl

// Shape [2·slots], cleared by the host.
@group(0) @binding(9) var<storage, read_write> degrees: array<atomic<u32>>;

var<workgroup> satisfiedInGroup: atomic<u32>;

fn isTrue(literal: u32) -> bool {
  if (isLocked(literal)) { return literal == LOCKED_TRUE; }
  return records[literal >> 1u].products[literal & 1u] == 0.0;
}

fn visit(clause: Clause) {
  var satisfied = false;
  for (var index = clause.first; index < clause.end; index += LANES) { satisfied |= isTrue(literals[index]); }
  if (LANES > 1u) { satisfied = inAnyLane(satisfied); }
  for (var index = clause.first; index < clause.end && !satisfied; index += LANES) {
    if (!isLocked(literals[index])) { atomicAdd(&degrees[literals[index]], 1u); }
  }
}

fn inAnyLane(holds: bool) -> bool {
  if (holds) { atomicStore(&satisfiedInGroup, 1u); }
  workgroupBarrier();
  return atomicLoad(&satisfiedInGroup) == 1u;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  visitClauses(group, lane, true);
}
