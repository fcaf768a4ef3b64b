//! What formats and stores implement, and what they are given.

pub(crate) mod catalogue;
pub(crate) mod export_options;
pub(crate) mod obsolete;
pub(crate) mod program;
pub(crate) mod requirement_file;
pub(crate) mod requirement_reader;
pub(crate) mod traits;
