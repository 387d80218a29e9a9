// include: include/control.wgsl
// include: include/wide.wgsl

// An invocation's share of the totals in `control`. It calls the matching function once, at its end.
var<private> residual: Wide;
var<private> maxChange: f32;
var<private> biasSum: Wide;
var<private> complexity: Wide;

fn noteChange(change: f32) {
  residual = plus(residual, toWide(change));
  maxChange = max(maxChange, change);
}

fn addResidual() {
  if (maxChange == 0.0) { return; }
  let high = carry(atomicAdd(&control.residualLow, residual.x), residual);
  if (high != 0u) { atomicAdd(&control.residualHigh, high); }
  let bits = bitcast<u32>(maxChange);
  if (bits > atomicLoad(&control.maxChangeBits)) { atomicMax(&control.maxChangeBits, bits); }
}

fn addBiasSum() {
  let high = carry(atomicAdd(&control.biasLow, biasSum.x), biasSum);
  if (high != 0u) { atomicAdd(&control.biasHigh, high); }
}

fn addComplexity() {
  let high = carry(atomicAdd(&control.complexityLow, complexity.x), complexity);
  if (high != 0u) { atomicAdd(&control.complexityHigh, high); }
}
