// One workgroup counts its variables in the cut-off bins, if a step is under way. Reads `ranks`.
// include: include/ranks.wgsl
// include: include/shape.wgsl

var<workgroup> found: array<atomic<u32>, 2>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, params.slots * control.stepping);
  let cutOffs = selection.cutOffs;
  var own = vec2u();
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    own += vec2u(vec2u(ranks[slot] & 0xffffu) == cutOffs);
  }
  if (own.x > 0u) { atomicAdd(&found[0], own.x); }
  if (own.y > 0u) { atomicAdd(&found[1], own.y); }
  workgroupBarrier();
  if (lane == 0u) { selection.tiesInGroup[group.x] = vec2u(atomicLoad(&found[0]), atomicLoad(&found[1])); }
}
