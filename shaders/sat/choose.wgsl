// include: include/choose.wgsl
// include: include/products.wgsl

fn setValue(variable: u32, value: u32) {
  values[variable] = value;
  publish(variable, value, productsOf(variable).pair);
}
