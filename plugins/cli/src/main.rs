//! Fits configurable products into buildings.
fn main() {}
