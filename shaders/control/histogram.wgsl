// One invocation counts ITEMS variables into the histogram, if a step is under way. Reads `ranks`.
// include: include/selection.wgsl

@compute @workgroup_size(WORKGROUP)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (control.stepping == 0u) { return; }
  let endBin = select(BINS, LOCKED_RANK, control.release > 0u);
  let cutOffs = vec2u(selection.cutOffs[0].bin, selection.cutOffs[1].bin);
  let end = endItem(group, params.variables);
  for (var variable = firstItem(group, lane); variable < end; variable += WORKGROUP) {
    let bin = binOf(variable);
    if (!TIES) {
      if (bin < endBin) { atomicAdd(&selection.histogram[bin], 1u); }
    } else if (any(vec2u(bin) == cutOffs)) {
      atomicAdd(&selection.histogram[(bin & BINS) + variable / blockSize()], 1u);
    }
  }
}
