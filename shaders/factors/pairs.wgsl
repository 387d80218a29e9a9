// The messages of tables of two variables. One pass over a table multiplies it by both cavities.
// include/each-factor.wgsl says what one invocation does, reads and writes.
// include: include/each-factor.wgsl

fn combine(factor: u32) {
  for (var row = 0u; row < SIZE; row++) {
    for (var column = SIZE; column < WIDTH; column++) {
      let weight = weightOf(factor, row * (WIDTH - SIZE) + column - SIZE);
      fresh[row] = either(fresh[row], weight * cavities[column]);
      fresh[column] = either(fresh[column], weight * cavities[row]);
    }
  }
}
