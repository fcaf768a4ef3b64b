//! What makes one variant or plan better than another.

use crate::Expr;

/// Which way an objective points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Less is better.
    Minimize,
    /// More is better.
    Maximize,
}

/// A number to optimise. Where it has no value it counts as zero.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Objective {
    /// The expression as it was written, such as `price`.
    pub name: String,
    /// Which way is better.
    pub goal: Goal,
    /// The number.
    pub value: Expr,
}

impl Objective {
    /// That `value`, which people call `name`, goes the way of `goal`.
    pub fn new(name: String, goal: Goal, value: Expr) -> Self {
        Self { name, goal, value }
    }
}
