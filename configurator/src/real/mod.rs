//! Solves rules on real numbers by interval constraint programming.
//!
//! HC4 propagation (`logic`) inside branch and prune (`branch`) proves that there is no solution, and Gauss-Newton
//! steps (`polish`) find one, which the checker must accept. Both have limits, so the answer may be "unknown".

mod branch;
mod compile;
mod interval;
mod logic;
mod pave;
mod polish;

pub(crate) use branch::{Problem, Verdict};
pub(crate) use pave::admissible;
