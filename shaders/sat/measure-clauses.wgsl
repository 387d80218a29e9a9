// LANES invocations add a clause's terms to the free entropy. Reads `records` and `messages`.
//   Φ = Σ_clauses [ ln(1 − ∏δ) − Σ_free edges ln(1 − δη) ] + Σ_free variables ln(T + F − ρTF)
// include: include/totals.wgsl
// include: include/whole-clause.wgsl

fn visit(clause: Clause) {
  var part = Part();
  for (var index = clause.first; index < clause.end; index += LANES) {
    let edge = readEdge(index);
    part = withEdge(part, edge);
    let term = select(either(edge.canSatisfy, edge.message), 1.0, edge.fixedFalse);
    freeEntropy = minus(freeEntropy, toWide(preciseLog(term)));
  }
  let whole = acrossLanes(clause.lane, part);
  if (clause.lane > 0u || clause.end == 0u) { return; }
  let satisfied = either(either(whole.best, whole.rest), softnessOf(clause.number));
  freeEntropy = plus(freeEntropy, toWide(preciseLog(max(satisfied, MESSAGE_FLOOR))));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  visitClauses(group, lane, true);
  addFreeEntropy(lane);
}
