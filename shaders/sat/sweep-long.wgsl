// LANES invocations update the messages of a clause that is too long to unroll, in two loops over its edges. Reads the
// products in `records`; writes `messages`, and adds their changes to the sums.
// include: include/update-edge.wgsl
// include: include/whole-clause.wgsl

fn visit(clause: Clause) {
  var part = Part(clause.first, 0.0, 0.0);
  for (var index = clause.first; index < clause.end; index += LANES) { part = withEdge(part, readEdge(index)); }
  var whole = acrossLanes(clause.lane, part);
  whole.rest = either(whole.rest, softnessOf(clause.number));
  for (var index = clause.first; index < clause.end; index += LANES) {
    let edge = readEdge(index);
    updateEdge(edge, allBut(whole, index, edge.canSatisfy));
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  visitClauses(group, lane, control.halted == 0u);
  addChanges(lane);
}
