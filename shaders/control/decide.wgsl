// One invocation, before a sweep: decides whether to take a step, and how large. The twin of HostEngine.run.
// Reads the last sweep's figures in `control`, and writes the step there.
// include: include/control.wgsl

@compute @workgroup_size(1)
fn main() {
  let settled = control.totalChange <= params.tolerance * control.biasSum || control.idle >= params.patience;
  control.stepping = u32(control.halted == 0u && control.idle > 0u && settled);
  if (control.stepping == 0u) { return; }
  let net = max(1u, u32(params.size * f32(control.free)));
  let releasable = params.variables - control.free - atomicLoad(&control.locked);
  let wanted = u32(0.5 + f32(net) * params.backtrackingRatio / (1.0 - params.backtrackingRatio));
  control.release = min(wanted, min(releasable / 2u, control.free - net));
  control.fix = net + control.release;
}
