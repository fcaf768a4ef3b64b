//! Interactive configuration, one choice at a time.

pub(crate) mod background;
pub(crate) mod pieces;
pub(crate) mod steps;
