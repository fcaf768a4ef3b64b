//! Families written in the `.family` language.

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Importer};
use mortise_model::{Diagnostic, Diagnostics, Family};

/// The `family` format. It takes any file, because its errors best explain what a family should look like.
#[derive(Clone, Copy, Debug, Default)]
pub struct FamilySource;

impl Importer for FamilySource {
    fn name(&self) -> &str {
        "family"
    }

    fn extensions(&self) -> &[&str] {
        &["family"]
    }

    fn recognises(&self, _: &Path, _: &[u8]) -> bool {
        true
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        Family::from_bytes(bytes, path).map(|family| vec![family])
    }
}

impl Exporter for FamilySource {
    fn name(&self) -> &str {
        "family"
    }

    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        let written = out.write_all(family.to_source()?.as_bytes());
        written.map(|()| Vec::new()).map_err(|error| Diagnostic::new(format!("cannot be written: {error}")))
    }
}
