//! Constraint networks in XCSP 2.1 whose constraints are tables.

mod document;
mod domains;
mod network;
mod relations;

use std::path::Path;

use mortise_host::Importer;
use mortise_model::{Diagnostics, Family, decode_text};

/// The `xcsp` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Xcsp;

impl Importer for Xcsp {
    fn name(&self) -> &str {
        "xcsp"
    }

    /// Any XML, so that another kind of document is called what it is.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        let extension = path.extension().unwrap_or_default();
        ["xml", "xcsp"].iter().any(|known| extension.eq_ignore_ascii_case(known))
            || bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<')
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        let read = || Family::new(network::read(&decode_text(bytes)?, path)?);
        read().map(|family| vec![family]).map_err(|faults| faults.in_file(path.display()))
    }
}
