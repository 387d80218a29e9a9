// One invocation updates ITEMS variables. Reads `sums` and `values`; writes `products`, `biases` and `ranks`.
// A locked variable is skipped until the host clears `ranks`.
// include: include/totals.wgsl
// include: include/ranks.wgsl
// include: include/rules.wgsl

// Shape [low words, high words][variables]: see include/sums.wgsl.
@group(0) @binding(2) var<storage, read> sums: array<vec2u>;
@group(0) @binding(3) var<storage, read> values: array<u32>;
@group(0) @binding(4) var<storage, read> degrees: array<vec2u>;
@group(0) @binding(5) var<storage, read_write> products: array<vec2f>;
@group(0) @binding(6) var<storage, read_write> biases: array<f32>;
@group(0) @binding(7) var<storage, read_write> ranks: array<u32>;

// End a sweep, adding up |bias|; add up the variables' terms of Φ; catch up with a step, if one is under way;
// catch up with any other change; lock the variables that have `params.support`.
const TASK_SWEEP = 0u;
const TASK_MEASURE = 1u;
const TASK_STEP = 2u;
const TASK_REFRESH = 3u;
const TASK_LOCK = 4u;
override TASK: u32 = TASK_SWEEP;

// A hub's products would underflow, so a pair is scaled up until the larger is e⁻⁴⁰. So far down, every rule
// depends on their ratio alone.
const RESCALE_BELOW = Wide(40u << 24u, 0u);

fn biasOf(variable: u32, T: f32, F: f32) -> f32 {
  if (RULE == RULE_RHO) { return (T - F) / (T * (1.0 - params.rho * F) + F); }
  if (RULE == RULE_WARNINGS) { return f32(T > F * WARNING_LEAD) - f32(F > T * WARNING_LEAD); }
  // A rule that lacks its branch gets a bias that fails validation.
  if (RULE != RULE_SIGMA) { return 2.0; }
  let counts = vec2f(degrees[variable]);
  let weights = sigmaWeights(T, counts.y, F, counts.x);
  return (weights.x - weights.y) / max(weights.x + weights.y + weights.z, TINY);
}

// See Ranking in src/engine/engine.ts.
fn certitudeOf(T: f32, F: f32) -> f32 {
  let lesser = min(T, F) * (1.0 - params.rho * max(T, F));
  let cost = (lesser + 0.03 * params.rho * T * F) / (T * (1.0 - params.rho * F) + F);
  return 1.0 / (1.0 + 7.0 * sqrt(abs(cost)));
}

// Returns whether it has locked the variable.
fn lockVariable(variable: u32) -> bool {
  let value = values[variable];
  let support = select(biases[variable], -biases[variable], value == 2u);
  if (value == 0u || support < params.support) { return false; }
  products[variable] *= LOCKED_PRODUCT;
  ranks[variable] = LOCKED_RANK;
  return true;
}

fn updateVariable(variable: u32) {
  let low = sums[variable];
  let high = sums[params.variables + variable];
  let positive = Wide(low.x, high.x);
  let negative = Wide(low.y, high.y);
  let least = select(positive, negative, below(negative, positive));
  let scale = select(Wide(), minus(least, RESCALE_BELOW), below(RESCALE_BELOW, least));
  let F = max(preciseDecay(fromWide(minus(positive, scale))), TINY);
  let T = max(preciseDecay(fromWide(minus(negative, scale))), TINY);
  let value = values[variable];
  let free = value == 0u;
  if (TASK == TASK_MEASURE) {
    if (free) { freeEntropy = plus(minus(freeEntropy, scale), toWide(preciseLog(T * (1.0 - params.rho * F) + F))); }
    return;
  }
  let bias = biasOf(variable, T, F);
  products[variable] = select(vec2f(f32(value >> 1u), f32(value & 1u)), vec2f(F, T), free);
  biases[variable] = bias;
  var strength = abs(bias);
  if (params.certitude != 0u) { strength = certitudeOf(T, F); }
  let preferred = select(1u, 2u, bias < 0.0);
  ranks[variable] = rankWord(free, strength, select(-strength, strength, value == preferred), preferred);
  if (TASK == TASK_SWEEP) { biasSum = plus(biasSum, toWide(select(0.0, abs(bias), free))); }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if ((TASK == TASK_SWEEP && control.halted != 0u) || (TASK == TASK_STEP && control.stepping == 0u)) { return; }
  let end = endItem(group, params.variables);
  var locked = 0u;
  for (var variable = firstItem(group, lane); variable < end; variable += WORKGROUP) {
    if (ranks[variable] == LOCKED_RANK) { continue; }
    if (TASK == TASK_LOCK) { locked += u32(lockVariable(variable)); } else { updateVariable(variable); }
  }
  if (locked > 0u) { atomicAdd(&control.locked, locked); }
  if (TASK == TASK_SWEEP) { addBiasSum(); }
  if (TASK == TASK_MEASURE) { addFreeEntropy(); }
}
