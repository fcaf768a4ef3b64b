//! Interactive configuration, in which the user makes one choice at a time and never meets a dead end.
//!
//! `steps` holds the session, `pieces` adds and removes the pieces of a part, and `background` compiles the circuit.

pub(crate) mod background;
pub(crate) mod pieces;
pub(crate) mod steps;
