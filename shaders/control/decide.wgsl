// One invocation, before a sweep: decides whether to take a step, and how large. The twin of HostEngine.run.
// Reads the last sweep's figures in `control`, and writes the step there.
// include: include/control.wgsl

@compute @workgroup_size(1)
fn main() {
  let settled = control.residual <= params.tolerance * control.biasSum || control.idle >= params.patience;
  control.stepping = u32(control.halted == 0u && control.idle > 0u && settled);
  if (control.stepping == 0u) { return; }
  let advance = max(1u, u32(params.advance * f32(control.free)));
  let releasable = params.variables - control.free - atomicLoad(&control.locked);
  let swaps = min(u32(params.swaps * f32(advance)), min(releasable / 2u, control.free - advance));
  control.fix = advance + swaps;
  control.release = swaps;
}
