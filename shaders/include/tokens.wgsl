// Weighted probabilistic token passing (PTP) on binary constraints, of which SP for colouring is a case. A token is a
// set of values as a bit mask. A token's two low bits pick a lane of a vector, and its other bits pick the vector. Arc
// 2c + s is end s of constraint c.
// include: include/totals.wgsl

// The number of values, from 2 to 5.
override VALUES: u32 = 3u;
const VECTORS = 1u << (VALUES - 2u);
alias Weights = array<vec4f, 8>;

// Shape [arcs][tokens]: what each constraint tells the variable at the arc.
@group(0) @binding(2) var<storage, read_write> messages: array<vec4f>;
// Shape [variables][tokens]: the product of a variable's messages after `supersetSums`, up to scale.
@group(0) @binding(3) var<storage, read_write> products: array<vec4f>;
@group(0) @binding(4) var<storage, read> values: array<u32>;

var<private> weights: Weights;

fn tokensOf(vector: u32) -> vec4u {
  return 4u * vector + vec4u(0u, 1u, 2u, 3u);
}

// With sign 1, each weight becomes the sum over its token's supersets. With −1, that is undone.
fn supersetSums(sign: f32) {
  for (var vector = VECTORS; vector > 0u; ) {
    vector--;
    var lanes = weights[vector];
    lanes += sign * vec4f(lanes.y, 0.0, lanes.w, 0.0);
    weights[vector] = lanes + sign * vec4f(lanes.zw, 0.0, 0.0);
  }
  for (var bit = 1u; bit < VECTORS; bit *= 2u) {
    for (var vector = bit; vector < VECTORS; vector = (vector + 1u) | bit) { weights[vector ^ bit] += sign * weights[vector]; }
  }
}

fn loadSums(arc: u32) {
  for (var vector = 0u; vector < VECTORS; vector++) { weights[vector] = messages[arc * VECTORS + vector]; }
  supersetSums(1.0);
}

// From products of superset sums to the weights of the tokens that the variable passes on, within `domain`.
// With ρ below 1 it also picks single values. Returns their total.
fn obey(domain: u32) -> f32 {
  var picks: Weights;
  for (var vector = 0u; vector < VECTORS; vector++) {
    let tokens = tokensOf(vector);
    weights[vector] *= vec4f((tokens & vec4u(~domain)) == vec4u(0u));
    picks[vector] = weights[vector] * vec4f(countOneBits(tokens) == vec4u(1u));
  }
  supersetSums(-1.0);
  weights[0].x = 0.0;
  var total = vec4f(0.0);
  for (var vector = 0u; vector < VECTORS; vector++) {
    weights[vector] = params.rho * max(weights[vector], vec4f(0.0)) + (1.0 - params.rho) * picks[vector];
    total += weights[vector];
  }
  return max(dot(total, vec4f(1.0)), 1e-30);
}
