//! The plain evaluator, and the checked variants, plans and designs that it makes.

mod annotate;
mod bill;
pub(crate) mod check;
pub(crate) mod check_plan;
pub(crate) mod design;
pub(crate) mod evaluate;
pub(crate) mod fingerprint;
pub(crate) mod sieve;
pub(crate) mod variant;
