// Fixes and releases variables of many values, as include/choose.wgsl describes. Writes `values`.
// include: include/choose.wgsl

@group(0) @binding(2) var<storage, read_write> values: array<u32>;

fn setValue(variable: u32, value: u32) {
  values[variable] = value;
}
