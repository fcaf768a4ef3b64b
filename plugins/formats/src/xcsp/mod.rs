//! Constraint networks in XCSP 2.1 whose constraints are tables.

mod document;
mod domains;
mod network;
mod relations;

use std::path::Path;

use mortise_host::{Importer, has_extension};
use mortise_model::{Diagnostics, Family, xml};

/// The `xcsp` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xcsp;

impl Importer for Xcsp {
    fn name(&self) -> &str {
        "xcsp"
    }

    fn extensions(&self) -> &[&str] {
        &["xml", "xcsp"]
    }

    /// Any XML, so that another kind of document is called what it is.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        has_extension(path, self.extensions()) || bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        let read = || Family::new(network::read(&xml::decode(bytes)?, path)?);
        read().map(|family| vec![family]).map_err(|faults| faults.in_file(path.display()))
    }
}
