// What the two passes of a sweep over clauses share.
// include: include/read-edge.wgsl
// include: include/terms.wgsl
// include: include/totals.wgsl

// Damps and stores an edge's new message. `others` is 1 − ∏δ over the clause's other edges.
fn updateEdge(edge: Edge, others: f32) {
  let message = (1.0 - params.damping) * floored(others) + params.damping * edge.message;
  let stored = termOf(message);
  if (stored == edge.stored || isLocked(edge.literal)) { return; }
  messages[edge.index] = stored;
  replaceTerm(edge.literal, edge.stored, stored);
  noteChange(abs(message - edge.message) * select(1.0, 1.0 / (1.0 - STORED_WARNING), RULE == RULE_WARNINGS));
}
