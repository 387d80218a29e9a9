// One invocation adds the terms ln(T + F − ρTF) of a few free variables to the free entropy. Reads their sums and
// `values`. measure-clauses.wgsl has the whole formula.
// include: include/products.wgsl
// include: include/totals.wgsl

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, params.slots);
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) {
    if (values[variableAt(slot)] != 0u) { continue; }
    freeEntropy = plus(freeEntropy, variableTerm(params.rho, productsOf(slot)));
  }
  addFreeEntropy(lane);
}
