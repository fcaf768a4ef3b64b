//! The checks that turn what a family states into a valid family.

pub(crate) mod types;
pub(crate) mod uses;
pub(crate) mod validate;
