// A Wide is a signed 64-bit fixed-point number, (low word, high word), in units of 1 / SCALE.
alias Wide = vec2u;
const SCALE = 16777216.0;

// Converts a float with |x| < 128 to a Wide.
fn toWide(x: f32) -> Wide {
  let units = i32(round(x * SCALE));
  return Wide(bitcast<u32>(units), bitcast<u32>(units >> 31u));
}

// Converts a Wide that is not negative to a float.
fn fromWide(x: Wide) -> f32 {
  return f32(x.y) * 256.0 + f32(x.x) / SCALE;
}

// What adding `term` to a low word that held `before` adds to the high word.
fn carry(before: u32, term: Wide) -> u32 {
  return term.y + u32(before + term.x < before);
}

fn plus(a: Wide, b: Wide) -> Wide {
  return Wide(a.x + b.x, a.y + carry(a.x, b));
}

fn minus(a: Wide, b: Wide) -> Wide {
  return Wide(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn below(a: Wide, b: Wide) -> bool {
  return a.y < b.y || (a.y == b.y && a.x < b.x);
}

// ln x, for a normal x > 0, by the series of 2·atanh on a mantissa between √½ and √2. The built-in log may be off by
// 5e-7 near 1, and a hub would add that error up 100,000 times.
fn preciseLog(x: f32) -> f32 {
  let exponent = (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
  let mantissa = bitcast<f32>(bitcast<i32>(x) - (exponent << 23u));
  let s = (mantissa - 1.0) / (mantissa + 1.0);
  let z = s * s;
  return f32(exponent) * 0.6931471805599453 + s * (2.0 + z * (2.0 / 3.0 + z * (0.4 + z * (2.0 / 7.0 + z * (2.0 / 9.0)))));
}

// exp(−x) for x ≥ 0, by a Taylor series on the remainder after whole halvings. It is 0 past the normal range.
fn preciseDecay(x: f32) -> f32 {
  let halvings = min(round(x * 1.4426950408889634), 127.0);
  let r = max(halvings * 0.6931471805599453 - x, -1.0);
  let tail = 1.0 / 24.0 + r * (1.0 / 120.0 + r * (1.0 / 720.0));
  return (1.0 + r * (1.0 + r * (0.5 + r * (1.0 / 6.0 + r * tail)))) * bitcast<f32>((127 - i32(halvings)) << 23u);
}
