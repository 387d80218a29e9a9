// For each variable: turns the sums of costs into beliefs, and sets the sums back to the priors for the next sweep.
// include: include/control.wgsl
// include: include/costs.wgsl
// include: include/shape.wgsl

struct Offsets {
  variables: u32,
  // Shape [variables + 1]: the index of each variable's first value.
  starts: array<u32>,
}

@group(0) @binding(3) var<storage, read> offsets: Offsets;
// The cost of each value's prior.
@group(0) @binding(4) var<storage, read> priors: array<Wide>;
@group(0) @binding(5) var<storage, read_write> beliefs: array<f32>;

fn sumOf(value: u32) -> Wide {
  return Wide(atomicLoad(&sums[2u * value]), atomicLoad(&sums[2u * value + 1u]));
}

// 2^(BELIEF_EXPONENT − cost), or 0 below the normal numbers.
fn beliefOf(cost: Wide) -> f32 {
  let halvings = cost.x / u32(SCALE);
  if (cost.y != 0u || halvings >= BELIEF_EXPONENT + 126u) { return 0.0; }
  let fraction = f32(cost.x % u32(SCALE)) / SCALE;
  return preciseDecay(fraction * LN2) * bitcast<f32>((BELIEF_EXPONENT + 127u - halvings) << 23u);
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (control.halted != 0u) { return; }
  let span = spanOf(group.x, offsets.variables);
  for (var variable = span.first + lane; variable < span.end; variable += WORKGROUP) {
    let first = offsets.starts[variable];
    let end = offsets.starts[variable + 1u];
    var least = sumOf(first);
    for (var value = first + 1u; value < end; value++) {
      let cost = sumOf(value);
      if (below(cost, least)) { least = cost; }
    }
    for (var value = first; value < end; value++) {
      beliefs[value] = beliefOf(minus(sumOf(value), least));
      atomicStore(&sums[2u * value], priors[value].x);
      atomicStore(&sums[2u * value + 1u], priors[value].y);
    }
  }
}
