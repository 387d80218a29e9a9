// The update rules, in the letters of docs/algorithms.md.
// include: include/control.wgsl

override RULE: u32 = RULE_RHO;
// 1 if a user's rule reads the degrees.
override OWN_DEGREES: u32 = 0u;

// The three weights of ρσPMP: W(X,x; Y,y), W(Y,y; X,x) and Z(X,x; Y,y).
fn sigmaWeights(X: f32, x: f32, Y: f32, y: f32) -> vec3f {
  let rho = params.rho;
  let sigma = params.sigma;
  return vec3f(
    (1.0 - sigma) * X * (1.0 - rho * Y) + sigma * (x * X + y * (1.0 - rho * Y)),
    (1.0 - sigma) * Y * (1.0 - rho * X) + sigma * (y * Y + x * (1.0 - rho * X)),
    rho * X * Y * (1.0 - sigma + sigma * (x + y)),
  );
}

// The host puts a user's WGSL in front of the shader, and a call of its `weights` in place of the marked expression.
fn callTwin(T: f32, F: f32, t: f32, f: f32) -> vec3f {
  return /* twin */ vec3f();
}

// A user's rule: the normalised weights for true, false and free. Weights that are not valid are noted in `control`.
// As in src/engine/own-rule.ts, three zeros count as ½, ½ and 0.
fn ownWeights(T: f32, F: f32, t: f32, f: f32) -> vec3f {
  let found = callTwin(min(T, 1.0), min(F, 1.0), t, f);
  let total = found.x + found.y + found.z;
  // A compiler may assume that no float is NaN or infinite, so the bits are tested.
  let finite = (bitcast<u32>(total) & 0x7fffffffu) < 0x7f800000u;
  let valid = finite && all(found >= vec3f());
  if (!valid) { atomicMax(&control.fault, select(FAULT_NOT_FINITE, FAULT_NEGATIVE, finite)); }
  return select(vec3f(0.5, 0.5, 0.0), found / total, valid && total > 0.0);
}
