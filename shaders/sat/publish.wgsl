// One invocation turns the sums of a few variables into the products that their clauses read. Reads and writes
// `records`.
// include: include/products.wgsl
// include: include/shape.wgsl

// 1 if the products already show which variables are fixed, as they do within a sweep. With 0, `values` is read.
override FREE_ONLY: u32 = 1u;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, slotsToSweep());
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    if (FREE_ONLY == 0u) {
      publish(slot, values[variableAt(slot)], productsOf(slot).pair);
    } else if (all(records[slot].products > vec2f())) {
      publish(slot, 0u, productsOf(slot).pair);
    }
  }
}
