// What the host asks for. The host reads the layout from this text, so every field is a 4-byte scalar. The names are
// those of Batch and StepRule in src/engine/engine.ts.
// include: generated/constants.wgsl

struct Params {
  // The number of variables that are not locked.
  slots: u32,
  rho: f32,
  sigma: f32,
  reinforcement: f32,
  // 1 to rank by certitude, 0 by bias.
  certitude: u32,
  sweeps: u32,
  damping: f32,
  until: f32,
  // STEPS_NONE, STEPS_BY_RULE or STEPS_ONCE.
  steps: u32,
  tolerance: f32,
  patience: u32,
  size: f32,
  backtrackingRatio: f32,
  trivialPolarisation: f32,
  // The arguments of `Engine.select`, and the argument of `Engine.dropSatisfied`.
  fix: u32,
  release: u32,
  support: f32,
  // 1 to draw the messages from `seed`, and 0 to take the host's messages.
  drawing: u32,
  seed: u32,
}

const STEPS_NONE = 0u;
const STEPS_BY_RULE = 1u;
const STEPS_ONCE = 2u;

@group(0) @binding(0) var<uniform> params: Params;
