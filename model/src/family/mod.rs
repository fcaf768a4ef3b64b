//! A validated family, and the ways to find things in it.

pub(crate) mod item;
pub(crate) mod pieces;
pub(crate) mod presence;
pub(crate) mod validated;
mod wordings;
