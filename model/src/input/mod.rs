//! Files, text, XML and tables as people save them.

pub(crate) mod files;
pub(crate) mod mesh;
pub mod sheet;
pub(crate) mod text;
pub mod xml;
