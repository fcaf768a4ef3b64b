//! Reading inputs, and writing outputs so that they are whole or not there.

pub(crate) mod delivery;
pub(crate) mod doubtful_tables;
pub(crate) mod file_names;
pub(crate) mod input;
pub(crate) mod model;
pub(crate) mod model_file;
pub(crate) mod staged;
pub(crate) mod stamp;
