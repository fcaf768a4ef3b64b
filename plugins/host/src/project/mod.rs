//! One project in memory, which every front end shows.

pub(crate) mod code_page;
mod compare;
pub(crate) mod conclude;
pub(crate) mod exclusion;
pub(crate) mod file;
pub(crate) mod form;
mod handover;
pub(crate) mod outputs;
mod remember;
pub(crate) mod state;
pub(crate) mod transition;
pub(crate) mod withdraw;
pub(crate) mod write;
