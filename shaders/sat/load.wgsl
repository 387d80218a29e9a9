// LANES invocations store the first messages of a clause, and add each to its literal's sum. The sums must hold no
// message beforehand. A message is either the 1 − η that the host has written to `messages` as a float, or drawn from
// `params.seed`.
// include: include/each-clause.wgsl
// include: include/records.wgsl
// include: include/terms.wgsl

// Mixes the bits of a word, as `mix` in src/base/random.ts does.
fn scramble(word: u32) -> u32 {
  var x = (word ^ (word >> 16u)) * 0x85ebca6bu;
  x = (x ^ (x >> 13u)) * 0xc2b2ae35u;
  return x ^ (x >> 16u);
}

// An edge's random first message. It depends on the edge's number in the formula, so that all engines start alike
// (src/engine/starting-message.ts). If a segment's edges are not consecutive in the formula (GATHERED), the host has
// written those numbers to `messages`.
fn drawnMessage(index: u32, length: u32) -> f32 {
  let number = select(segment.firstEdge + index, messages[index], segment.firstEdge == GATHERED);
  let draw = f32((scramble(number + scramble(params.seed)) >> 16u) + 1u) / 65536.0;
  if (RULE == RULE_WARNINGS) { return f32(draw > 0.5); }
  return 1.0 - ldexp(1.0 - draw, 3 - clamp(i32(length), 3, 33));
}

fn visit(clause: Clause) {
  let length = clause.end - (clause.first - clause.lane);
  for (var index = clause.first; index < clause.end; index += LANES) {
    let stored = termOf(floored(select(bitcast<f32>(messages[index]), drawnMessage(index, length), params.drawing == 1u)));
    messages[index] = stored;
    replaceTerm(literals[index], 0u, stored);
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  visitClauses(group, lane, true);
}
