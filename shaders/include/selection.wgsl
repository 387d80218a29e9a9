// include: include/control.wgsl
// include: include/ranks.wgsl

// The variables chosen are those below `bin`, and those in it whose number is below `end`.
struct CutOff {
  bin: u32,
  // How many are still to be taken from that bin.
  ties: u32,
  end: u32,
}

struct Selection {
  // For the free variables, and for the fixed ones.
  cutOffs: array<CutOff, 2>,
  histogram: array<atomic<u32>, 2 * BINS>,
}

@group(0) @binding(2) var<storage, read_write> selection: Selection;
@group(0) @binding(3) var<storage, read> ranks: array<u32>;

// The first round finds the cut-off bins. The second breaks their ties, by a histogram of blocks of variables.
override TIES: bool = false;

fn binOf(variable: u32) -> u32 {
  return ranks[variable] & 0xffffu;
}

fn blockSize() -> u32 {
  return params.variables / BINS + 1u;
}
