// Arithmetic across the four f32 lanes of a vector.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function inPairs(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 1, 0, 3, 2);
}

export function inHalves(x: v128): v128 {
  return v128.shuffle<f32>(x, x, 2, 3, 0, 1);
}

/** The sum of the lanes, in every lane. */
export function total(x: v128): v128 {
  const pairs = f32x4.add(x, inPairs(x));
  return f32x4.add(pairs, inHalves(pairs));
}

/** The largest lane, in every lane. */
export function largest(x: v128): v128 {
  const pairs = f32x4.pmax(x, inPairs(x));
  return f32x4.pmax(pairs, inHalves(pairs));
}
