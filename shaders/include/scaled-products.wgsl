// A hub is a variable in very many clauses. Its two products would underflow, so both are scaled up until the larger is
// exp(−LARGEST_SUM). With products so small, every built-in rule depends on their ratio alone.
// include: generated/constants.wgsl
// include: include/wide.wgsl

const RESCALE_BELOW = Wide(LARGEST_SUM * u32(SCALE), 0u);

struct Products {
  // F and T, each multiplied by exp(scale).
  pair: vec2f,
  scale: Wide,
}

// A variable's two products, from the sums −Σ ln(1 − η) of its two literals.
fn scaledProducts(positive: Wide, negative: Wide) -> Products {
  let least = select(positive, negative, below(negative, positive));
  let scale = select(Wide(), minus(least, RESCALE_BELOW), below(RESCALE_BELOW, least));
  let pair = vec2f(preciseDecay(fromWide(minus(positive, scale))), preciseDecay(fromWide(minus(negative, scale))));
  return Products(max(pair, vec2f(TINY)), scale);
}

// What clauses read of a variable: a fixed one's true literal has the product 0, and its false literal 1.
fn productsUnder(value: u32, pair: vec2f) -> vec2f {
  return select(vec2f(f32(value >> 1u), f32(value & 1u)), pair, value == 0u);
}

// A free variable's term of the free entropy, ln(T + F − ρTF).
fn variableTerm(rho: f32, found: Products) -> Wide {
  return minus(toWide(preciseLog(found.pair.y * (1.0 - rho * found.pair.x) + found.pair.x)), found.scale);
}
