// One invocation updates a few variables. Reads `messages` and `values`; writes `products`, `biases` and `ranks`.
// A variable's bias is its largest weight for a single value.
// include: include/tokens.wgsl
// include: include/ranks.wgsl

// Shape [variables][first, end, domain], and from there on the lists of arcs that `first` and `end` delimit.
@group(0) @binding(5) var<storage, read> adjacency: array<u32>;
@group(0) @binding(6) var<storage, read_write> biases: array<f32>;

// 1 to add up the variables' terms of Φ, and change nothing.
override MEASURE: u32 = 0u;

fn weightOf(value: u32) -> f32 {
  let token = 1u << (value - 1u);
  return weights[token >> 2u][token & 3u];
}

// Leaves the product of a variable's messages in `weights`, scaled so that the largest weight is 1. The scale counts
// towards Σ.
fn multiplyMessages(variable: u32) {
  var product: Weights;
  for (var vector = 0u; vector < VECTORS; vector++) { product[vector] = vec4f(1.0); }
  product[0].x = 0.0;
  for (var at = adjacency[3u * variable]; at < adjacency[3u * variable + 1u]; at++) {
    loadSums(adjacency[at]);
    var most = vec4f(1e-30);
    for (var vector = 0u; vector < VECTORS; vector++) {
      product[vector] *= weights[vector];
      most = max(most, product[vector]);
    }
    let largest = max(max(most.x, most.y), max(most.z, most.w));
    for (var vector = 0u; vector < VECTORS; vector++) { product[vector] /= largest; }
    if (MEASURE != 0u) { freeEntropy = plus(freeEntropy, toWide(preciseLog(largest))); }
  }
  weights = product;
}

fn updateVariable(variable: u32) {
  let value = values[variable];
  multiplyMessages(variable);
  if (MEASURE != 0u) {
    let total = obey(select(adjacency[3u * variable + 2u], (1u << value) >> 1u, value != 0u));
    freeEntropy = plus(freeEntropy, toWide(preciseLog(total)));
    return;
  }
  for (var vector = 0u; vector < VECTORS; vector++) { products[variable * VECTORS + vector] = weights[vector]; }
  let total = obey(adjacency[3u * variable + 2u]);
  var preferred = 1u;
  for (var other = 2u; other <= VALUES; other++) { preferred = select(preferred, other, weightOf(other) > weightOf(preferred)); }
  let bias = weightOf(preferred) / total;
  biases[variable] = bias;
  setRank(variable, value == 0u, bias, weightOf(max(value, 1u)) / total, preferred);
  if (value == 0u) { biasSum = plus(biasSum, toWide(bias)); }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let span = spanOf(group.x, select(params.slots, 0u, MEASURE == 0u && control.halted != 0u));
  for (var variable = span.first + lane; variable < span.end; variable += WORKGROUP) { updateVariable(variable); }
  if (MEASURE == 0u) { addBiasSum(lane); } else { addFreeEntropy(lane); }
}
