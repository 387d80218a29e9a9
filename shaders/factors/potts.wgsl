// Potts pairs: a value hears the same value of the other variable, and the ⊕ of the values before it and after it.
// include: include/each-factor.wgsl

fn combine(factor: u32) {
  let equal = weightOf(factor, 0u);
  let unequal = weightOf(factor, 1u);
  for (var side = 0u; side < WIDTH; side += SIZE) {
    var before = 0.0;
    for (var value = 0u; value < SIZE; value++) {
      fresh[SIZE - side + value] = before;
      before = either(before, cavities[side + value]);
    }
    var after = 0.0;
    for (var value = SIZE; value > 0u; ) {
      value--;
      let others = either(fresh[SIZE - side + value], after);
      fresh[SIZE - side + value] = either(equal * cavities[side + value], unequal * others);
      after = either(after, cavities[side + value]);
    }
  }
}
