//! Puts a demand into the terms of any one family.

mod provided;
pub(crate) mod translator;
