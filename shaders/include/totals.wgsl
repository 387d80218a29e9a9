// include: include/control.wgsl
// include: include/wide.wgsl

// An invocation's share of the totals in `control`. It calls the matching function once, at its end.
var<private> totalChange: Wide;
var<private> maxChange: f32;
var<private> biasSum: Wide;
var<private> freeEntropy: Wide;

fn noteChange(change: f32) {
  totalChange = plus(totalChange, toWide(change));
  maxChange = max(maxChange, change);
}

fn addChanges() {
  if (maxChange == 0.0) { return; }
  let high = carry(atomicAdd(&control.changeLow, totalChange.x), totalChange);
  if (high != 0u) { atomicAdd(&control.changeHigh, high); }
  let bits = bitcast<u32>(maxChange);
  if (bits > atomicLoad(&control.maxChangeBits)) { atomicMax(&control.maxChangeBits, bits); }
}

fn addBiasSum() {
  let high = carry(atomicAdd(&control.biasLow, biasSum.x), biasSum);
  if (high != 0u) { atomicAdd(&control.biasHigh, high); }
}

fn addFreeEntropy() {
  let high = carry(atomicAdd(&control.entropyLow, freeEntropy.x), freeEntropy);
  if (high != 0u) { atomicAdd(&control.entropyHigh, high); }
}
