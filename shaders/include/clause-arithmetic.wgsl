// The arithmetic of one clause under ρSP. No function here reads or writes a buffer.
// include: generated/constants.wgsl
// include: include/wide.wgsl

// A message 1 − η is stored as its term of a sum, −ln(1 − η) · SCALE.
fn termOf(message: f32) -> u32 {
  return bitcast<u32>(i32(0.5 - preciseLog(min(message, 1.0)) * SCALE));
}

fn messageOf(term: u32) -> f32 {
  return preciseDecay(f32(bitcast<i32>(term)) / SCALE);
}

// 1 − (1 − a)(1 − b), in a form that stays precise when both are small.
fn either(a: f32, b: f32) -> f32 {
  return a + (b - a * b);
}

// 1 − δ = S / (U(1 − ρS) + S). `own` is U·(1 − η), so both sides are multiplied by 1 − η to save a division.
fn rhoWeightToSatisfy(rho: f32, own: f32, S: f32, message: f32) -> f32 {
  return S * message / max(own * (1.0 - rho * S) + S * message, TINY);
}

// A summary of some edges of a clause. The edge with the least δ is kept apart, since its δ may be 0 and could not be
// divided out.
struct Part {
  bestEdge: u32,
  // 1 − δ of the edge with the least δ, and 1 − ∏δ over the other edges.
  best: f32,
  rest: f32,
}

fn join(a: Part, b: Part) -> Part {
  let rest = either(either(a.rest, b.rest), min(a.best, b.best));
  return Part(select(a.bestEdge, b.bestEdge, b.best > a.best), max(a.best, b.best), rest);
}

// 1 − ∏δ over all edges of a clause but one, whose own 1 − δ is `canSatisfy`.
fn allBut(whole: Part, edge: u32, canSatisfy: f32) -> f32 {
  let without = clamp((whole.rest - canSatisfy) / max(1.0 - canSatisfy, 1e-7), 0.0, 1.0);
  return select(either(whole.best, without), whole.rest, edge == whole.bestEdge);
}
