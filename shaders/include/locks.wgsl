// What stands in a clause for a literal whose variable has been locked. Such an edge has no record and no message.
const LOCKED_TRUE = 0xfffffffeu;
const LOCKED_FALSE = 0xffffffffu;

fn isLocked(literal: u32) -> bool {
  return literal >= LOCKED_TRUE;
}

// A literal's number once the locked variables have been removed. `positive` is the new positive literal of its
// variable, or LOCKED_TRUE or LOCKED_FALSE. Those two marks differ only in the lowest bit, so one XOR negates a literal
// or a mark.
fn renumbered(literal: u32, positive: u32) -> u32 {
  return positive ^ (literal & 1u);
}
