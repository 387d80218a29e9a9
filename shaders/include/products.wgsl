// From a variable's sums to the products that its clauses read.
// include: include/control.wgsl
// include: include/records.wgsl
// include: include/scaled-products.wgsl

// Shape [variables].
@group(0) @binding(4) var<storage, read_write> values: array<u32>;

fn sumOf(slot: u32, sign: u32) -> Wide {
  return Wide(atomicLoad(&records[slot].lows[sign]), atomicLoad(&annexes[slot].highs[sign]));
}

fn productsOf(slot: u32) -> Products {
  return scaledProducts(sumOf(slot, 0u), sumOf(slot, 1u));
}

fn publish(slot: u32, value: u32, pair: vec2f) {
  var sent = pair;
  if (params.reinforcement > 0.0) {
    let ratios = max(pair / max(pair.x, pair.y), vec2f(LEAST_RATIO));
    sent = max(pair * pow(ratios, vec2f(params.reinforcement)), vec2f(TINY));
  }
  records[slot].products = productsUnder(value, sent);
}

// The slots that a pass within a sweep has to visit.
fn slotsToSweep() -> u32 {
  return select(params.slots, 0u, control.halted != 0u);
}
