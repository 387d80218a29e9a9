// The sweep of one piece, for a shader that defines `combine`. An invocation reads the beliefs of a factor's variables,
// and divides its messages out of them. `combine` turns those cavities into new messages. The invocation damps and stores
// the messages, and adds their costs to the sums from which the next beliefs are made.
// include: include/factor-piece.wgsl

// 1 for max-product, and 0 for sum-product.
override MAXIMUM: u32 = 0u;

@group(0) @binding(5) var<storage, read> beliefs: array<f32>;
// Shape [entries][tables], from `scaleWeights` in src/engine/factor-engine.ts.
@group(0) @binding(6) var<storage, read> weights: array<f32>;

var<private> cavities: array<f32, WIDTH>;
// The new messages, which start at 0 and need no scaling.
var<private> fresh: array<f32, WIDTH>;

// x ⊕ y: the maximum for max-product, and otherwise the sum.
fn either(x: f32, y: f32) -> f32 {
  if (MAXIMUM == 1u) { return max(x, y); }
  return x + y;
}

fn weightOf(factor: u32, entry: u32) -> f32 {
  return weights[entry * wiring.tables + min(factor, wiring.tables - 1u)];
}

fn listen(factor: u32, position: u32) {
  let values = valuesAt(factor, position);
  var top = 0.0;
  for (var at = startOf(position); at < startOf(position + 1u); at++) {
    cavities[at] = beliefs[values + at] / messages[at * wiring.count + factor];
    top = max(top, cavities[at]);
  }
  for (var at = startOf(position); at < startOf(position + 1u); at++) { cavities[at] = max(cavities[at] / top, FACTOR_FLOOR); }
}

fn send(factor: u32, position: u32) {
  let values = valuesAt(factor, position);
  var top = 0.0;
  for (var at = startOf(position); at < startOf(position + 1u); at++) { top = max(top, fresh[at]); }
  for (var at = startOf(position); at < startOf(position + 1u); at++) {
    let old = messages[at * wiring.count + factor];
    let message = (1.0 - params.damping) * max(fresh[at] / top, FACTOR_FLOOR) + params.damping * old;
    messages[at * wiring.count + factor] = message;
    noteChange(abs(message - old) / max(message, old));
    addCost(values + at, message);
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (id.x < wiring.count && control.halted == 0u) {
    for (var position = 0u; position < ARITY; position++) { listen(id.x, position); }
    combine(id.x);
    for (var position = 0u; position < ARITY; position++) { send(id.x, position); }
  }
  addChanges(lane);
}
