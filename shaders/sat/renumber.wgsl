// The third pass of a drop, which removes locked variables (see lock.wgsl). This pass is for clauses of more than 8
// literals, which stay in place. LANES invocations give the `literals` of a clause their new numbers. A clause that is
// satisfied stays too, and sends nothing from the next sweep on.
// include: include/each-clause.wgsl

// Shape [slots]: each variable's new positive literal, or LOCKED_TRUE or LOCKED_FALSE, from compact.wgsl.
@group(0) @binding(9) var<storage, read> newLiterals: array<u32>;

fn visit(clause: Clause) {
  for (var index = clause.first; index < clause.end; index += LANES) {
    let literal = literals[index];
    if (!isLocked(literal)) { literals[index] = renumbered(literal, newLiterals[literal >> 1u]); }
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  visitClauses(group, lane, true);
}
