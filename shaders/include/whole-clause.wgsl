// Combines the edges of a clause of any length.
// include: include/each-clause.wgsl
// include: include/read-edge.wgsl

// Some edges of a clause. The edge with the least δ is kept apart: its δ may be 0, and cannot be divided out.
struct Part {
  bestEdge: u32,
  // 1 − δ of that edge, and 1 − ∏δ over the others.
  best: f32,
  rest: f32,
}

var<workgroup> parts: array<Part, LANES>;

fn join(a: Part, b: Part) -> Part {
  let rest = either(either(a.rest, b.rest), min(a.best, b.best));
  return Part(select(a.bestEdge, b.bestEdge, b.best > a.best), max(a.best, b.best), rest);
}

fn withEdge(part: Part, edge: Edge) -> Part {
  return join(part, Part(edge.index, edge.canSatisfy, 0.0));
}

// The parts of all the invocations that share a clause, joined. Each of them must call this.
fn acrossLanes(lane: u32, own: Part) -> Part {
  if (LANES == 1u) { return own; }
  parts[lane] = own;
  for (var half = LANES / 2u; half > 0u; half /= 2u) {
    workgroupBarrier();
    if (lane < half) { parts[lane] = join(parts[lane], parts[lane + half]); }
  }
  workgroupBarrier();
  return parts[0];
}
