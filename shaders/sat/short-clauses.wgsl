// One invocation updates ITEMS clauses of LENGTH literals, at most 8. Reads `products`; writes `messages` and
// adds their changes into `sums`. It is unrolled by hand, as a loop over an array is up to four times slower.
// include: include/edge.wgsl

override LENGTH: u32 = 3u;

fn readAt(first: u32, position: u32) -> Edge {
  if (position < LENGTH) { return readEdge(first + position); }
  return Edge();
}

// Finishes up to four edges from `position`. `rest` is 1 − ∏δ over the clause's edges outside these.
fn finishFour(position: u32, a: Edge, b: Edge, c: Edge, d: Edge, rest: f32) {
  let pastFirstPair = either(either(c.willing, d.willing), rest);
  let pastSecondPair = either(either(a.willing, b.willing), rest);
  finishEdge(a, either(b.willing, pastFirstPair));
  if (position + 1u < LENGTH) { finishEdge(b, either(a.willing, pastFirstPair)); }
  if (position + 2u < LENGTH) { finishEdge(c, either(d.willing, pastSecondPair)); }
  if (position + 3u < LENGTH) { finishEdge(d, either(c.willing, pastSecondPair)); }
}

fn updateClause(first: u32) {
  let a = readAt(first, 0u);
  let b = readAt(first, 1u);
  let c = readAt(first, 2u);
  let d = readAt(first, 3u);
  let front = either(either(a.willing, b.willing), either(c.willing, d.willing));
  var back = 0.0;
  if (LENGTH > 4u) {
    let e = readAt(first, 4u);
    let f = readAt(first, 5u);
    let g = readAt(first, 6u);
    let h = readAt(first, 7u);
    back = either(either(e.willing, f.willing), either(g.willing, h.willing));
    finishFour(4u, e, f, g, h, front);
  }
  finishFour(0u, a, b, c, d, back);
  finishClause(either(front, back));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (isHalted()) { return; }
  let end = endItem(group, shard.clauses);
  for (var clause = firstItem(group, lane); clause < end; clause += WORKGROUP) { updateClause(clause * LENGTH); }
  finishInvocation();
}
