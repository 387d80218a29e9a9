// Helpers on four f32 lanes, one for each of four edges, clauses or variables.
// Callers wrap them in inline.always, as JavaScript engines may not inline WebAssembly calls.

/**
 * Reads the f32 of four literals from an array with `bytes` for each literal. With `flip` 1, it reads those of their
 * negations.
 */
export function gatherByLiteral(array: usize, literals: usize, bytes: u32, flip: u32): v128 {
  let lanes = v128.load_zero<f32>(array + bytes * ((<u32>load<u16>(literals)) ^ flip));
  lanes = v128.load_lane<f32>(array + bytes * ((<u32>load<u16>(literals, 2)) ^ flip), lanes, 1);
  lanes = v128.load_lane<f32>(array + bytes * ((<u32>load<u16>(literals, 4)) ^ flip), lanes, 2);
  return v128.load_lane<f32>(array + bytes * ((<u32>load<u16>(literals, 6)) ^ flip), lanes, 3);
}

/** The cells that four entries of POSITIONS point to. */
export function gatherCells(a: usize, b: usize, c: usize, d: usize): v128 {
  let lanes = v128.load_zero<f32>(load<u32>(a));
  lanes = v128.load_lane<f32>(load<u32>(b), lanes, 1);
  lanes = v128.load_lane<f32>(load<u32>(c), lanes, 2);
  return v128.load_lane<f32>(load<u32>(d), lanes, 3);
}

export function scatterCells(a: usize, b: usize, c: usize, d: usize, lanes: v128): void {
  v128.store_lane<f32>(load<u32>(a), lanes, 0);
  v128.store_lane<f32>(load<u32>(b), lanes, 1);
  v128.store_lane<f32>(load<u32>(c), lanes, 2);
  v128.store_lane<f32>(load<u32>(d), lanes, 3);
}

/** 1 − (1 − a)(1 − b), in a form that stays precise when both are small. */
export function either(a: v128, b: v128): v128 {
  return f32x4.add(a, f32x4.sub(b, f32x4.mul(a, b)));
}

/** 1 − ρx. */
export function unless(rho: v128, x: v128): v128 {
  return f32x4.sub(f32x4.splat(1), f32x4.mul(rho, x));
}

export function sumLanes(lanes: v128): f64 {
  return (
    <f64>f32x4.extract_lane(lanes, 0) +
    <f64>f32x4.extract_lane(lanes, 1) +
    <f64>f32x4.extract_lane(lanes, 2) +
    <f64>f32x4.extract_lane(lanes, 3)
  );
}

export function largestLane(lanes: v128): f64 {
  const low = max(f32x4.extract_lane(lanes, 0), f32x4.extract_lane(lanes, 1));
  return <f64>max(low, max(f32x4.extract_lane(lanes, 2), f32x4.extract_lane(lanes, 3)));
}

/** From four variables' pairs in two vectors, the first of each pair. */
export function evens(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}

export function odds(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}
