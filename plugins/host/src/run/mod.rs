//! The record of what became of each element or order.

pub(crate) mod clash;
pub(crate) mod column;
pub(crate) mod content;
mod handed_on;
pub(crate) mod issue;
pub(crate) mod offer;
pub(crate) mod order;
pub(crate) mod order_dependence;
pub(crate) mod outcome;
pub(crate) mod price;
pub(crate) mod reason;
pub(crate) mod redact;
pub(crate) mod revision;
pub(crate) mod totals;
