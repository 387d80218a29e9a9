// include: include/shape.wgsl

var<workgroup> upToLane: array<vec2u, WORKGROUP>;

// The sum of `own` over the workgroup's earlier invocations. Every invocation of the workgroup must call this function.
fn sumBefore(lane: u32, own: vec2u) -> vec2u {
  var sum = own;
  for (var gap = 1u; gap < WORKGROUP; gap *= 2u) {
    upToLane[lane] = sum;
    workgroupBarrier();
    if (lane >= gap) { sum += upToLane[lane - gap]; }
    workgroupBarrier();
  }
  return sum - own;
}
