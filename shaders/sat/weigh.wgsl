// One invocation ends a sweep for a few variables. Reads their sums and `values`; writes their products, `biases` and
// `ranks`, and adds up the free variables' |bias|.
// include: include/products.wgsl
// include: include/ranks.wgsl
// include: include/rules.wgsl
// include: include/totals.wgsl

// Shape [slots]: the unsatisfied clauses of each of a variable's two literals.
@group(0) @binding(5) var<storage, read> degrees: array<vec2u>;
// Shape [variables].
@group(0) @binding(6) var<storage, read_write> biases: array<f32>;

fn biasOf(slot: u32, T: f32, F: f32) -> f32 {
  if (RULE == RULE_RHO) { return (T - F) / (T * (1.0 - params.rho * F) + F); }
  if (RULE == RULE_WARNINGS) { return f32(T > F * WARNING_LEAD) - f32(F > T * WARNING_LEAD); }
  if (RULE == RULE_OWN) {
    var counts = vec2f();
    if (OWN_DEGREES == 1u) { counts = vec2f(degrees[slot]); }
    let found = ownWeights(T, F, counts.y, counts.x);
    return found.x - found.y;
  }
  // A rule that lacks its branch gets a bias that fails validation.
  if (RULE != RULE_SIGMA) { return 2.0; }
  let counts = vec2f(degrees[slot]);
  let weights = sigmaWeights(T, counts.y, F, counts.x);
  return (weights.x - weights.y) / max(weights.x + weights.y + weights.z, TINY);
}

// A variable's strength when variables are ranked by certitude. `Ranking` in src/engine/engine.ts has the formula.
fn certitudeOf(T: f32, F: f32) -> f32 {
  let lesser = min(T, F) * (1.0 - params.rho * max(T, F));
  let cost = (lesser + CERTITUDE_FREE_COST * params.rho * T * F) / (T * (1.0 - params.rho * F) + F);
  return 1.0 / (1.0 + CERTITUDE_SPREAD * sqrt(abs(cost)));
}

fn weigh(slot: u32) {
  let pair = productsOf(slot).pair;
  let F = pair.x;
  let T = pair.y;
  let variable = variableAt(slot);
  let value = values[variable];
  publish(slot, value, pair);
  let bias = biasOf(slot, T, F);
  biases[variable] = bias;
  var strength = abs(bias);
  if (params.certitude != 0u) { strength = certitudeOf(T, F); }
  let preferred = select(1u, 2u, bias < 0.0);
  setRank(slot, value == 0u, strength, select(-strength, strength, value == preferred), preferred);
  biasSum = plus(biasSum, toWide(select(0.0, abs(bias), value == 0u)));
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, slotsToSweep());
  for (var slot = span.first + lane; slot < span.end; slot += WORKGROUP) { weigh(slot); }
  addBiasSum(lane);
}
