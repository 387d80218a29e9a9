// The messages of Potts pairs. The message for a value needs the other variable's cavity at that value, and the ⊕ of
// its cavities before and after that value. include/each-factor.wgsl says what one invocation does, reads and writes.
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
