// The messages of parity checks. Each variable's message joins the parity of the variables before it with the parity of
// those after it. include/each-factor.wgsl says what one invocation does, reads and writes.
// include: include/each-factor.wgsl

// The weights of an even and an odd sum of two independent parts.
fn joined(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(either(a.x * b.x, a.y * b.y), either(a.x * b.y, a.y * b.x));
}

// A cavity, scaled so that its ⊕ is 1. No product of such cavities overflows or underflows.
fn cavityAt(at: u32) -> vec2f {
  return vec2f(cavities[at], cavities[at + 1u]) / either(cavities[at], cavities[at + 1u]);
}

fn combine(factor: u32) {
  var before = vec2f(weightOf(factor, 0u), weightOf(factor, 1u));
  for (var at = 0u; at < WIDTH; at += 2u) {
    fresh[at] = before.x;
    fresh[at + 1u] = before.y;
    before = joined(before, cavityAt(at));
  }
  var after = vec2f(1.0, 0.0);
  for (var at = WIDTH; at > 0u; ) {
    at -= 2u;
    let message = joined(vec2f(fresh[at], fresh[at + 1u]), after);
    fresh[at] = message.x;
    fresh[at + 1u] = message.y;
    after = joined(after, cavityAt(at));
  }
}
