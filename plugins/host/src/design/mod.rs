//! Finished designs, which a change starts from.

pub(crate) mod design_file;
pub(crate) mod design_source;
pub(crate) mod drawing;
