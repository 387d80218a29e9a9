// The product of a value's prior and messages is kept as a sum of their costs, −log₂ of each as a Wide. Integer sums do
// not depend on the order of their terms, and neither overflow nor lose precision at a hub.
// include: include/wide.wgsl

// Shape [values][2]: the low and the high word of each sum.
@group(0) @binding(2) var<storage, read_write> sums: array<atomic<u32>>;

const LN2 = 0.6931471805599453;

// Adds the cost of a weight, from FACTOR_FLOOR to 1, to a value's sum.
fn addCost(value: u32, weight: f32) {
  if (weight >= 1.0) { return; }
  let bits = bitcast<u32>(weight);
  let mantissa = bitcast<f32>((bits & 0x7fffffu) | 0x3f800000u);
  let cost = Wide((127u - (bits >> 23u)) * u32(SCALE) - toWide(min(1.0, preciseLog(mantissa) / LN2)).x, 0u);
  if (carry(atomicAdd(&sums[2u * value], cost.x), cost) != 0u) { atomicAdd(&sums[2u * value + 1u], 1u); }
}
