//! One family, configured step by step.

pub(crate) mod engines;
pub(crate) mod protocol;
pub(crate) mod request;
