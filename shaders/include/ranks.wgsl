// Ranks the variables without sorting them. Each variable falls into a bin by its strength, and a histogram of the bins
// then tells a decimation step where to cut off.
// include: include/control.wgsl

// A variable's rank word holds its bin in the low 16 bits, and above them the value that it prefers.
// Free variables take bins 0 … RANK_BINS − 1 by falling strength, and fixed ones the next RANK_BINS by rising support,
// so that on each side the lowest bins are chosen first.

// Which variables a step changes. Each pair holds a figure for the free variables, and then for the fixed variables.
struct Selection {
  // A step takes all variables below the bins in `cutOffs`, and some of the variables in those bins, by their numbers.
  cutOffs: vec2u,
  ties: vec2u,
  histogram: array<atomic<u32>, 2 * RANK_BINS>,
  // Shape [workgroups]: how many of each workgroup's variables are in the cut-off bins.
  tiesInGroup: array<vec2u>,
}

@group(0) @binding(10) var<storage, read_write> selection: Selection;
// Shape [slots].
@group(0) @binding(11) var<storage, read_write> ranks: array<u32>;

// `strength` is in [0, 1] and `support` in [−1, 1].
fn setRank(slot: u32, free: bool, strength: f32, support: f32, preferred: u32) {
  let key = select(0.5 * (1.0 + support), 1.0 - strength, free);
  let place = u32(clamp(i32(key * f32(RANK_BINS)), 0, i32(RANK_BINS) - 1));
  let bin = place + select(RANK_BINS, 0u, free);
  ranks[slot] = bin | (preferred << 16u);
  // A side's last bin is the most crowded, and needs no count: it holds whatever the others do not.
  if (params.steps != STEPS_NONE && place < RANK_BINS - 1u) { atomicAdd(&selection.histogram[bin], 1u); }
}
