// Reinforced messages for colouring; src/engine/reference/reinforced-engine.ts has the rules. One invocation updates a
// few vertices of a run that has no edge within it. Reads their neighbours' `messages`; writes their own, and their
// `beliefs`, `biases` and `values`. The pass defines VECTORS, the vectors of four lanes in a message; `gather`, which
// sets `belief`; and `send`.
// include: include/totals.wgsl

// The first vertex of the run, and the number of its vertices.
@group(0) @binding(2) var<uniform> run: vec4u;
// Shape [vertices + 1]: each vertex's first place. Then [places]: the place of the message that comes the other way.
@group(0) @binding(3) var<storage, read> adjacency: array<u32>;
// Shape [places][VECTORS]: what each vertex sends.
@group(0) @binding(4) var<storage, read_write> messages: array<vec4f>;
// The fields and the beliefs have the shape [vertices][VECTORS]. The lanes past the last colour have the field 0.
@group(0) @binding(5) var<storage, read> fields: array<vec4f>;
@group(0) @binding(6) var<storage, read_write> beliefs: array<vec4f>;
@group(0) @binding(7) var<storage, read_write> biases: array<f32>;
@group(0) @binding(8) var<storage, read_write> values: array<u32>;

var<private> belief: array<vec4f, VECTORS>;

fn total(x: vec4f) -> f32 {
  return (x.x + x.y) + (x.z + x.w);
}

fn largest(x: vec4f) -> f32 {
  return max(max(x.x, x.y), max(x.z, x.w));
}

fn replyTo(place: u32) -> u32 {
  return VECTORS * adjacency[params.slots + 1u + place];
}

fn priorOf(at: u32) -> vec4f {
  return fields[at] * pow(max(beliefs[at], vec4f(LEAST_WEIGHT)), vec4f(params.reinforcement));
}

fn store(at: u32, fresh: vec4f) {
  let old = messages[at];
  let message = (1.0 - params.damping) * fresh + params.damping * old;
  messages[at] = message;
  totalChange = plus(totalChange, toWide(0.5 * total(abs(message - old))));
  maxChange = max(maxChange, largest(abs(message - old)));
}

fn publish(vertex: u32) {
  var bias = 0.0;
  var color = 0u;
  for (var vector = 0u; vector < VECTORS; vector++) {
    let weights = belief[vector];
    beliefs[vertex * VECTORS + vector] = weights;
    let most = largest(weights);
    let lane = select(select(select(3u, 2u, weights.z == most), 1u, weights.y == most), 0u, weights.x == most);
    color = select(color, 4u * vector + lane, most > bias);
    bias = max(bias, most);
  }
  biases[vertex] = bias;
  values[vertex] = color + 1u;
  biasSum = plus(biasSum, toWide(bias));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, run.y);
  for (var vertex = run.x + span.first + lane; vertex < run.x + span.end; vertex += WORKGROUP) {
    gather(vertex);
    publish(vertex);
    for (var place = adjacency[vertex]; place < adjacency[vertex + 1u]; place++) { send(place); }
  }
  addChanges(lane);
  addBiasSum(lane);
}
