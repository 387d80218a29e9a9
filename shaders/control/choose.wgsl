// One invocation fixes or releases those of ITEMS variables that are within the cut-offs, if a step is under
// way. Reads `ranks` and writes `values`.
// include: include/selection.wgsl

@group(0) @binding(4) var<storage, read_write> values: array<u32>;

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (control.stepping == 0u) { return; }
  let fixing = selection.cutOffs[0];
  let releasing = selection.cutOffs[1];
  let end = endItem(group, params.variables);
  for (var variable = firstItem(group, lane); variable < end; variable += WORKGROUP) {
    let rank = ranks[variable];
    let bin = rank & 0xffffu;
    let free = bin < BINS;
    let cutOff = select(vec2u(releasing.bin, releasing.end), vec2u(fixing.bin, fixing.end), free);
    if (bin < cutOff.x + u32(variable < cutOff.y)) {
      values[variable] = select(0u, rank >> 16u, free);
    }
  }
}
