// What stands in a clause for a literal whose variable has been locked. Such an edge has no record and no message.
const LOCKED_TRUE = 0xfffffffeu;
const LOCKED_FALSE = 0xffffffffu;

fn isLocked(literal: u32) -> bool {
  return literal >= LOCKED_TRUE;
}

// A literal's number after a drop. `positive` is the new number of the same variable's positive literal, or the mark
// that it is locked.
fn renumbered(literal: u32, positive: u32) -> u32 {
  return positive ^ (literal & 1u);
}
