// Runs as one workgroup, before the first sweep and after each sweep, and does what HostEngine.run does between sweeps.
// The first invocation turns the running totals in `control` into the sweep's figures, and decides whether to halt or
// to step. All invocations then search the histogram for the step's cut-offs, each in its own run of bins, and clear
// the histogram.
// include: include/ranks.wgsl
// include: include/scan.wgsl
// include: include/wide.wgsl

// 0 for a batch without steps. The shader then compiles in a tenth of the time, which matters because the first sweeps
// wait for it.
override CUT_OFFS: u32 = 1u;

const RUN = RANK_BINS / WORKGROUP;
// The numbers of variables to fix and to release.
var<workgroup> wanted: vec2u;

fn tally() {
  let change = Wide(atomicExchange(&control.changeLow, 0u), atomicExchange(&control.changeHigh, 0u));
  let biases = Wide(atomicExchange(&control.biasLow, 0u), atomicExchange(&control.biasHigh, 0u));
  let changeBits = atomicExchange(&control.maxChangeBits, 0u);
  if (control.begun == 0u || control.halted != 0u) { return; }
  control.totalChange = fromWide(change);
  control.biasSum = fromWide(biases);
  control.maxChange = bitcast<f32>(changeBits);
  control.sweeps += 1u;
  control.idle += 1u;
  let trivial = control.free == 0u || control.biasSum < params.trivialPolarisation * f32(control.free);
  control.halted = u32((params.steps == STEPS_BY_RULE && trivial) || control.maxChange < params.until);
}

fn isStepDue() -> bool {
  if (params.steps != STEPS_BY_RULE) { return params.steps == STEPS_ONCE; }
  let settled = control.totalChange <= params.tolerance * control.biasSum || control.idle >= params.patience;
  return control.halted == 0u && control.sweeps < params.sweeps && control.idle > 0u && settled;
}

fn stepCounts() -> vec2u {
  let releasable = params.slots - control.free;
  if (params.steps == STEPS_ONCE) { return min(vec2u(params.fix, params.release), vec2u(control.free, releasable)); }
  let net = max(1u, u32(params.size * f32(control.free)));
  let byRatio = u32(0.5 + f32(net) * params.backtrackingRatio / (1.0 - params.backtrackingRatio));
  let release = min(byRatio, min(releasable / 2u, control.free - net));
  return vec2u(net + release, release);
}

fn decide() {
  control.begun = 1u;
  control.stepping = u32(isStepDue());
  if (control.stepping == 0u) { return; }
  wanted = stepCounts();
  control.free = control.free + wanted.y - wanted.x;
  control.steps += 1u;
  control.idle = 0u;
  selection.cutOffs = vec2u(0u, RANK_BINS);
  selection.ties = vec2u();
}

fn binSizes(place: u32) -> vec2u {
  return vec2u(atomicLoad(&selection.histogram[place]), atomicLoad(&selection.histogram[RANK_BINS + place]));
}

// Returns (bin, ties) if this bin holds the last of a side's first `count` variables, and otherwise `found`.
fn cutOffAt(bin: u32, before: u32, size: u32, count: u32, found: vec2u) -> vec2u {
  let ends = before < count && (count <= before + size || bin % RANK_BINS == RANK_BINS - 1u);
  return select(found, vec2u(bin, count - before), ends);
}

// Invocations may not write parts of one vector at once, so the two sides take turns.
fn keep(side: u32, found: vec2u) {
  storageBarrier();
  if (found.y == 0u) { return; }
  selection.cutOffs[side] = found.x;
  selection.ties[side] = found.y;
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(local_invocation_index) lane: u32) {
  if (lane == 0u) {
    tally();
    decide();
  }
  if (CUT_OFFS == 0u) { return; }
  var inRun = vec2u();
  for (var place = lane * RUN; place < (lane + 1u) * RUN; place++) { inRun += binSizes(place); }
  var before = sumBefore(lane, inRun);
  var fixing = vec2u();
  var releasing = vec2u();
  for (var place = lane * RUN; place < (lane + 1u) * RUN; place++) {
    let sizes = vec2u(atomicExchange(&selection.histogram[place], 0u), atomicExchange(&selection.histogram[RANK_BINS + place], 0u));
    fixing = cutOffAt(place, before.x, sizes.x, wanted.x, fixing);
    releasing = cutOffAt(RANK_BINS + place, before.y, sizes.y, wanted.y, releasing);
    before += sizes;
  }
  keep(0u, fixing);
  keep(1u, releasing);
}
