// Tables of three or more variables. The entries are read once, in order, while the variables' values turn like the
// wheels of a counter. Each time that a wheel comes round, its sum becomes one term of the wheel before it.
// include: include/each-factor.wgsl

fn combine(factor: u32) {
  // For each position: the place of its value, the product of the cavities before it, and its sum so far.
  var places: array<u32, ARITY>;
  var before: array<f32, ARITY>;
  var sum: array<f32, ARITY>;
  before[0] = 1.0;
  // The last position whose value did not come round.
  var position = 0u;
  for (var entry = 0u; places[0] < SIZE; entry++) {
    for (; position + 1u < ARITY; position++) {
      before[position + 1u] = before[position] * cavities[places[position]];
      places[position + 1u] = startOf(position + 1u);
      sum[position + 1u] = 0.0;
    }
    var after = weightOf(factor, entry);
    loop {
      let at = places[position];
      fresh[at] = either(fresh[at], before[position] * after);
      sum[position] = either(sum[position], cavities[at] * after);
      places[position] = at + 1u;
      if (position == 0u || at + 1u < startOf(position + 1u)) { break; }
      after = sum[position];
      position--;
    }
  }
}
