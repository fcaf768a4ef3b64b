//! The questions that are asked once, without a session.
//!
//! Each lowers the family anew, and reduces to probing, counting, optimisation or a minimal unsatisfiable subset.

pub(crate) mod domains;
pub(crate) mod explain;
pub(crate) mod freeze;
pub(crate) mod lint;
pub(crate) mod minimal_conflict;
pub(crate) mod repair;
pub(crate) mod solve;
pub(crate) mod versions;
pub(crate) mod why;
