// One invocation, after a sweep: moves the running totals in `control` into the sweep's figures, and halts the
// batch if it has converged or its surveys are trivial.
// include: include/control.wgsl
// include: include/wide.wgsl

@compute @workgroup_size(1)
fn main() {
  if (control.halted != 0u) { return; }
  control.totalChange = fromWide(Wide(atomicExchange(&control.changeLow, 0u), atomicExchange(&control.changeHigh, 0u)));
  control.biasSum = fromWide(Wide(atomicExchange(&control.biasLow, 0u), atomicExchange(&control.biasHigh, 0u)));
  control.maxChange = bitcast<f32>(atomicExchange(&control.maxChangeBits, 0u));
  control.sweeps += 1u;
  control.idle += 1u;
  control.stepping = 0u;
  let trivial = control.free == 0u || control.biasSum < params.trivialPolarisation * f32(control.free);
  control.halted = u32((params.decimating != 0u && trivial) || control.maxChange < params.until);
}
