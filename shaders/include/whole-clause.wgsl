// Combines the edges of a clause of any length.
// include: include/each-clause.wgsl
// include: include/read-edge.wgsl

var<workgroup> parts: array<Part, LANES>;

fn withEdge(part: Part, edge: Edge) -> Part {
  return join(part, Part(edge.index, edge.canSatisfy, 0.0));
}

// Joins the parts of all the invocations that share a clause. Each of those invocations must call this function.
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
