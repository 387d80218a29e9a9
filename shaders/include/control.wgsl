// What the host asks for, and the state of the loop. The host reads both layouts from this text, so every
// field is a 4-byte scalar. The names are those of Batch, StepRule and Report in src/engine/engine.ts.

struct Params {
  variables: u32,
  rho: f32,
  sigma: f32,
  // 1 to rank by certitude, 0 by bias.
  certitude: u32,
  damping: f32,
  until: f32,
  // 1 if the batch has a step rule.
  decimating: u32,
  tolerance: f32,
  patience: u32,
  size: f32,
  backtrackingRatio: f32,
  trivialPolarisation: f32,
  // The argument of dropSatisfied.
  support: f32,
}

struct Control {
  // The host clears these two before a batch. Once it has halted, every pass returns at once.
  sweeps: u32,
  halted: u32,
  // The step that is under way, if `stepping` is 1.
  stepping: u32,
  fix: u32,
  release: u32,
  steps: u32,
  free: u32,
  idle: u32,
  totalChange: f32,
  maxChange: f32,
  biasSum: f32,
  droppedEdges: atomic<u32>,
  locked: atomic<u32>,
  // Running totals, as Wide numbers. Integer sums do not depend on the order in which invocations finish.
  changeLow: atomic<u32>,
  changeHigh: atomic<u32>,
  biasLow: atomic<u32>,
  biasHigh: atomic<u32>,
  entropyLow: atomic<u32>,
  entropyHigh: atomic<u32>,
  // Non-negative floats order as their bits do.
  maxChangeBits: atomic<u32>,
}

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read_write> control: Control;

const WORKGROUP = 64u;
// Items per invocation, which share its additions to the totals.
const ITEMS = 16u;

// Neighbouring invocations take neighbouring items, WORKGROUP apart from one turn to the next.
fn firstItem(group: vec3u, lane: u32) -> u32 {
  return group.x * WORKGROUP * ITEMS + lane;
}

fn endItem(group: vec3u, count: u32) -> u32 {
  return min(count, (group.x + 1u) * WORKGROUP * ITEMS);
}
