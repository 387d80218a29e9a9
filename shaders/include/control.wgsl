// The state of the loop. The host reads the layout from this text, so every field is a 4-byte scalar. The names are
// those of Report in src/engine/engine.ts.
// include: include/params.wgsl

struct Control {
  // The host clears these three fields before a batch. Once a batch has halted, no pass has anything to do.
  sweeps: u32,
  halted: u32,
  begun: u32,
  // 1 while a step is under way.
  stepping: u32,
  steps: u32,
  free: u32,
  idle: u32,
  totalChange: f32,
  maxChange: f32,
  biasSum: f32,
  // Running totals, as Wide numbers. Integer sums do not depend on the order in which invocations finish.
  changeLow: atomic<u32>,
  changeHigh: atomic<u32>,
  biasLow: atomic<u32>,
  biasHigh: atomic<u32>,
  entropyLow: atomic<u32>,
  entropyHigh: atomic<u32>,
  // The largest change, as the bits of a float. Floats that are not negative have the same order as their bits.
  maxChangeBits: atomic<u32>,
  // A FAULT_ constant, set by a user's rule. The host clears the fault once it has reported it.
  fault: atomic<u32>,
}

@group(0) @binding(1) var<storage, read_write> control: Control;
