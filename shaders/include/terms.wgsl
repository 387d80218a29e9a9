// How a message 1 − η is stored.
// include: include/rules.wgsl
// include: include/wide.wgsl

fn floored(message: f32) -> f32 {
  return max(message, select(MESSAGE_FLOOR, STORED_WARNING, RULE == RULE_WARNINGS));
}

fn termOf(message: f32) -> u32 {
  return bitcast<u32>(i32(0.5 - preciseLog(min(message, 1.0)) * SCALE));
}
