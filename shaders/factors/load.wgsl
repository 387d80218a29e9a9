// One invocation for each factor of a piece: adds the costs of its messages to the sums, after the host has changed them.
// include: include/factor-piece.wgsl

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= wiring.count) { return; }
  for (var position = 0u; position < ARITY; position++) {
    let values = valuesAt(id.x, position);
    for (var at = startOf(position); at < startOf(position + 1u); at++) { addCost(values + at, messages[at * wiring.count + id.x]); }
  }
}
