// Adds up figures over a whole pass, such as the total change of the messages. The totals are integers, so they do not
// depend on the order in which invocations run.
// include: include/control.wgsl
// include: include/shape.wgsl
// include: include/wide.wgsl

// An invocation's share of the totals in `control`. Every invocation calls the matching function once, at its end.
var<private> totalChange: Wide;
var<private> maxChange: f32;
var<private> biasSum: Wide;
var<private> freeEntropy: Wide;

// Three words for the changes, and three for the bias sum or the free entropy.
var<workgroup> pool: array<atomic<u32>, 6>;

// Returns what this invocation must add to a global Wide (x, y) and to a global maximum (z). Each `at` is for one use in a pass.
fn pooled(at: u32, lane: u32, term: Wide, most: u32) -> vec3u {
  if (!SUM_IN_WORKGROUP) { return vec3u(term, most); }
  let high = carry(atomicAdd(&pool[at], term.x), term);
  if (high != 0u) { atomicAdd(&pool[at + 1u], high); }
  if (most != 0u) { atomicMax(&pool[at + 2u], most); }
  workgroupBarrier();
  if (lane != 0u) { return vec3u(); }
  return vec3u(atomicLoad(&pool[at]), atomicLoad(&pool[at + 1u]), atomicLoad(&pool[at + 2u]));
}

fn noteChange(change: f32) {
  totalChange = plus(totalChange, toWide(change));
  maxChange = max(maxChange, change);
}

fn addChanges(lane: u32) {
  let share = pooled(0u, lane, totalChange, bitcast<u32>(maxChange));
  if (share.z == 0u) { return; }
  let high = carry(atomicAdd(&control.changeLow, share.x), share.xy);
  if (high != 0u) { atomicAdd(&control.changeHigh, high); }
  if (share.z > atomicLoad(&control.maxChangeBits)) { atomicMax(&control.maxChangeBits, share.z); }
}

fn addBiasSum(lane: u32) {
  let share = pooled(3u, lane, biasSum, 0u).xy;
  if (all(share == Wide())) { return; }
  let high = carry(atomicAdd(&control.biasLow, share.x), share);
  if (high != 0u) { atomicAdd(&control.biasHigh, high); }
}

fn addFreeEntropy(lane: u32) {
  let share = pooled(3u, lane, freeEntropy, 0u).xy;
  if (all(share == Wide())) { return; }
  let high = carry(atomicAdd(&control.entropyLow, share.x), share);
  if (high != 0u) { atomicAdd(&control.entropyHigh, high); }
}
