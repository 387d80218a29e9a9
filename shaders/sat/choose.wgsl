// Fixes and releases the variables of a formula, as include/choose.wgsl describes. Writes `values`, and the products
// of the variables that change.
// include: include/choose.wgsl
// include: include/products.wgsl

fn setValue(slot: u32, value: u32) {
  values[variableAt(slot)] = value;
  publish(slot, value, productsOf(slot).pair);
}
