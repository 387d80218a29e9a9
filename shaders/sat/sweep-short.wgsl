// One invocation updates the messages of a few clauses of LENGTH literals, at most 8. Reads the products in `records`;
// writes `messages`, and adds their changes to the sums. It is unrolled by hand, as a loop over an array is up to four
// times slower.
// include: include/update-edge.wgsl

override LENGTH: u32 = 3u;

fn readAt(first: u32, position: u32) -> Edge {
  if (position < LENGTH) { return readEdge(first + position); }
  return Edge();
}

// Updates up to four edges from `position`. `rest` is 1 − ∏δ over the clause's edges outside these.
fn updateFour(position: u32, a: Edge, b: Edge, c: Edge, d: Edge, rest: f32) {
  let pastFirstPair = either(either(c.canSatisfy, d.canSatisfy), rest);
  let pastSecondPair = either(either(a.canSatisfy, b.canSatisfy), rest);
  updateEdge(a, either(b.canSatisfy, pastFirstPair));
  if (position + 1u < LENGTH) { updateEdge(b, either(a.canSatisfy, pastFirstPair)); }
  if (position + 2u < LENGTH) { updateEdge(c, either(d.canSatisfy, pastSecondPair)); }
  if (position + 3u < LENGTH) { updateEdge(d, either(c.canSatisfy, pastSecondPair)); }
}

// A soft clause has, as it were, one more literal, which satisfies it with weight ε.
fn updateClause(clause: u32) {
  let first = clause * LENGTH;
  let a = readAt(first, 0u);
  let b = readAt(first, 1u);
  let c = readAt(first, 2u);
  let d = readAt(first, 3u);
  var back = softnessOf(clause);
  if (LENGTH > 4u) {
    let front = either(either(a.canSatisfy, b.canSatisfy), either(c.canSatisfy, d.canSatisfy));
    let e = readAt(first, 4u);
    let f = readAt(first, 5u);
    let g = readAt(first, 6u);
    let h = readAt(first, 7u);
    updateFour(4u, e, f, g, h, either(front, back));
    back = either(either(either(e.canSatisfy, f.canSatisfy), either(g.canSatisfy, h.canSatisfy)), back);
  }
  updateFour(0u, a, b, c, d, back);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let block = firstBlock + group.y;
  let start = segment.starts[block];
  let span = spanOf(group.x, select(segment.clauses[block], 0u, control.halted != 0u));
  for (var clause = span.first + lane; clause < span.end; clause += WORKGROUP) { updateClause(start + clause); }
  addChanges(lane);
}
