// A variable's rank word holds its bin in the low 16 bits, and above them the value that it prefers.
// Free variables take bins 0 … BINS − 1 by falling strength, and fixed ones the next BINS by rising support,
// so that in each half the lowest bins are chosen first. Equal to RANK_BINS in src/engine/engine.ts.
const BINS = 4096u;
// The rank word of a locked variable, which is never chosen.
const LOCKED_RANK = 2u * BINS;

// `strength` is in [0, 1] and `support` in [−1, 1].
fn rankWord(free: bool, strength: f32, support: f32, preferred: u32) -> u32 {
  let key = select(0.5 * (1.0 + support), 1.0 - strength, free);
  let bin = u32(clamp(i32(key * f32(BINS)), 0, i32(BINS) - 1));
  return (bin + select(BINS, 0u, free)) | (preferred << 16u);
}
