// A piece is a run of factors of one kind and shape, and a pass over it has one invocation for each factor. Every array
// is ordered by place within a factor first, so that neighbouring invocations read neighbouring words.
// include: include/costs.wgsl
// include: include/totals.wgsl

// The number of a factor's variables, and the length of all its messages together.
override ARITY: u32 = 2u;
override WIDTH: u32 = 4u;
// The domain size of the first variable. Where all domains have that size, or ARITY is 2, the compiler knows every loop's length.
override SIZE: u32 = 2u;
override EQUAL_SIZES: u32 = 1u;

struct Wiring {
  count: u32,
  // The number of tables: `count`, or 1 if all factors share their weights.
  tables: u32,
  // Where each position's numbers start among the WIDTH, and where the last end. Then, in shape [ARITY][count], the
  // index of each variable's first value.
  words: array<u32>,
}

@group(0) @binding(3) var<storage, read> wiring: Wiring;
// Shape [WIDTH][count].
@group(0) @binding(4) var<storage, read_write> messages: array<f32>;

fn startOf(position: u32) -> u32 {
  if (EQUAL_SIZES == 1u || ARITY == 2u) { return select(position * SIZE, WIDTH, position == ARITY); }
  return wiring.words[position];
}

// Add a place among the WIDTH to get the index of that value of the variable at this position.
fn valuesAt(factor: u32, position: u32) -> u32 {
  return wiring.words[ARITY + 1u + position * wiring.count + factor] - startOf(position);
}
