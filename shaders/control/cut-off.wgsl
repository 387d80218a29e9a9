// Workgroup 0 finds where the variables to fix end in the histogram, and workgroup 1 those to release. One
// invocation sums a run of bins, and the first then walks the runs. Writes the cut-offs and clears the histogram.
// include: include/selection.wgsl

const RUN = BINS / WORKGROUP;
var<workgroup> runSizes: array<u32, WORKGROUP>;

// The bin in which the first `wanted` entries end, and how many of them lie in it.
fn locate(firstBin: u32, wanted: u32) -> vec2u {
  var left = wanted;
  var run = 0u;
  for (; run < WORKGROUP - 1u && runSizes[run] < left; run++) { left -= runSizes[run]; }
  var bin = run * RUN;
  for (; bin < BINS - 1u; bin++) {
    let size = atomicLoad(&selection.histogram[firstBin + bin]);
    if (size >= left) { break; }
    left -= size;
  }
  return vec2u(bin, left);
}

fn cut(side: u32) {
  let cutOff = &selection.cutOffs[side];
  if (!TIES) {
    let found = locate(side * BINS, select(control.fix, control.release, side == 1u));
    *cutOff = CutOff(side * BINS + found.x, found.y, 0u);
    return;
  }
  let found = locate(side * BINS, (*cutOff).ties);
  var end = found.x * blockSize();
  for (var left = found.y; left > 0u && end < params.variables; end++) {
    left -= u32(binOf(end) == (*cutOff).bin);
  }
  (*cutOff).end = end;
  if (side == 0u) {
    control.free = control.free + control.release - control.fix;
    control.steps += 1u;
    control.idle = 0u;
  }
}

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let first = group.x * BINS + lane * RUN;
  var size = 0u;
  for (var bin = first; bin < first + RUN; bin++) { size += atomicLoad(&selection.histogram[bin]); }
  runSizes[lane] = size;
  workgroupBarrier();
  if (lane == 0u && control.stepping != 0u) { cut(group.x); }
  storageBarrier();
  for (var bin = first; bin < first + RUN; bin++) { atomicStore(&selection.histogram[bin], 0u); }
}
