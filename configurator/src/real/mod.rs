//! Rules on real numbers: interval propagation proves that there is no solution, and a numeric polish finds one.

mod branch;
mod compile;
mod interval;
mod logic;
mod pave;
mod polish;

pub(crate) use branch::{Problem, Verdict};
pub(crate) use pave::admissible;
