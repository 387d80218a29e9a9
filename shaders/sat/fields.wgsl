// One invocation adds `fieldChanges` to the sums of a few variables. A field is the logarithm of a literal's prior
// weight. It enters a sum as a message does, so no other shader needs to know of fields.
// include: include/records.wgsl
// include: include/shape.wgsl

// Shape [2·variables]: what each literal's sum gains.
@group(0) @binding(4) var<storage, read> fieldChanges: array<Wide>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, params.slots);
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    addToSum(2u * slot, fieldChanges[2u * slot]);
    addToSum(2u * slot + 1u, fieldChanges[2u * slot + 1u]);
  }
}
