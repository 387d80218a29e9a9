// From a variable's sums to the products that its clauses read.
// include: include/control.wgsl
// include: include/records.wgsl

// Shape [variables].
@group(0) @binding(4) var<storage, read_write> values: array<u32>;

// A hub's products would underflow, so a pair is scaled up until the larger is exp(−LARGEST_SUM). So far down,
// every built-in rule depends on the ratio of the two products alone.
const RESCALE_BELOW = Wide(LARGEST_SUM * u32(SCALE), 0u);

struct Products {
  // F and T, each multiplied by exp(scale).
  pair: vec2f,
  scale: Wide,
}

fn sumOf(slot: u32, sign: u32) -> Wide {
  return Wide(atomicLoad(&records[slot].lows[sign]), atomicLoad(&annexes[slot].highs[sign]));
}

fn productsOf(slot: u32) -> Products {
  let positive = sumOf(slot, 0u);
  let negative = sumOf(slot, 1u);
  let least = select(positive, negative, below(negative, positive));
  let scale = select(Wide(), minus(least, RESCALE_BELOW), below(RESCALE_BELOW, least));
  let pair = vec2f(preciseDecay(fromWide(minus(positive, scale))), preciseDecay(fromWide(minus(negative, scale))));
  return Products(max(pair, vec2f(TINY)), scale);
}

fn publish(slot: u32, value: u32, pair: vec2f) {
  var sent = pair;
  if (params.reinforcement > 0.0) {
    let ratios = max(pair / max(pair.x, pair.y), vec2f(LEAST_RATIO));
    sent = max(pair * pow(ratios, vec2f(params.reinforcement)), vec2f(TINY));
  }
  records[slot].products = select(vec2f(f32(value >> 1u), f32(value & 1u)), sent, value == 0u);
}

// The slots that a pass within a sweep has to visit.
fn slotsToSweep() -> u32 {
  return select(params.slots, 0u, control.halted != 0u);
}
