//! The record of what became of each element or order.

pub(crate) mod outcome;
pub(crate) mod price;
pub(crate) mod redact;
