//! One project in memory, which every front end shows.

pub(crate) mod code_page;
pub(crate) mod conclude;
pub(crate) mod file;
pub(crate) mod form;
pub(crate) mod outputs;
pub(crate) mod state;
pub(crate) mod write;
