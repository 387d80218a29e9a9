// One invocation updates both messages of each of a few constraints. Reads `products` and `values`; writes `messages`.
// include: include/tokens.wgsl

// Shape [arcs]: the variable at the arc, its domain, and where the arc's table begins in `forced`.
@group(0) @binding(5) var<storage, read> arcs: array<vec4u>;
// For each token of the variable at an arc's other end, the token that the constraint then forces at the arc.
@group(0) @binding(6) var<storage, read> forced: array<u32>;

// 1 to add up the constraints' terms of Φ, for a colouring, and change nothing.
override MEASURE: u32 = 0u;

fn newMessage(arc: u32) -> Weights {
  let source = arcs[arc ^ 1u];
  loadSums(arc ^ 1u);
  for (var vector = 0u; vector < VECTORS; vector++) {
    weights[vector] = products[source.x * VECTORS + vector] / max(weights[vector], vec4f(1e-30));
  }
  let value = values[source.x];
  let passedTotal = obey(source.y);
  let table = arcs[arc].z;
  var message: Weights;
  var total = 0.0;
  for (var token = 1u; token < 4u * VECTORS; token++) {
    let weight = select(weights[token >> 2u][token & 3u] / passedTotal, f32(2u * token == 1u << value), value != 0u);
    let result = forced[table + token];
    message[result >> 2u] += vec4f(tokensOf(result >> 2u) == vec4u(result)) * weight;
    total += select(weight, 0.0, result == 0u);
  }
  message[0].x = 0.0;
  let scale = select(0.0, (1.0 - LEAK) / max(total, 1e-30), total > 0.0);
  for (var vector = 0u; vector < VECTORS; vector++) { message[vector] *= scale; }
  message[VECTORS - 1u].w += select(1.0, LEAK, total > 0.0);
  return message;
}

fn store(arc: u32) {
  var change = vec4f(0.0);
  for (var vector = 0u; vector < VECTORS; vector++) {
    let old = messages[arc * VECTORS + vector];
    let message = (1.0 - params.damping) * weights[vector] + params.damping * old;
    messages[arc * VECTORS + vector] = message;
    change += abs(message - old);
  }
  noteChange(0.5 * dot(change, vec4f(1.0)));
}

// Adds a constraint's term to the free entropy: −ln(1 − the chance that both ends are forced to the same colour).
fn measure(arc: u32) {
  var clash = 0.0;
  for (var color = 0u; color < VALUES; color++) {
    let token = (4u * VECTORS - 1u) ^ (1u << color);
    clash += messages[arc * VECTORS + (token >> 2u)][token & 3u] * messages[(arc + 1u) * VECTORS + (token >> 2u)][token & 3u];
  }
  freeEntropy = minus(freeEntropy, toWide(preciseLog(max(1.0 - clash / (1.0 - LEAK), 1e-30))));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, select(arrayLength(&arcs) / 2u, 0u, MEASURE == 0u && control.halted != 0u));
  for (var constraint = span.first + lane; constraint < span.end; constraint += WORKGROUP) {
    let arc = 2u * constraint;
    if (MEASURE != 0u) {
      measure(arc);
      continue;
    }
    let first = newMessage(arc);
    weights = newMessage(arc + 1u);
    store(arc + 1u);
    weights = first;
    store(arc);
  }
  if (MEASURE == 0u) { addChanges(lane); } else { addFreeEntropy(lane); }
}
