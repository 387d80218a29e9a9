// The least message 1 − η that is stored under each rule.
// include: include/rules.wgsl
// include: include/clause-arithmetic.wgsl

fn floored(message: f32) -> f32 {
  return max(message, select(MESSAGE_FLOOR, STORED_WARNING, RULE == RULE_WARNINGS));
}
