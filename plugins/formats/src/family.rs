//! Families written in the `.family` language.

use std::path::Path;

use mortise_host::Importer;
use mortise_model::{Diagnostics, Family};

/// The `family` format. It takes any file, because its errors best explain what a family should look like.
#[derive(Clone, Copy, Debug, Default)]
pub struct FamilySource;

impl Importer for FamilySource {
    fn name(&self) -> &str {
        "family"
    }

    fn recognises(&self, _: &Path, _: &[u8]) -> bool {
        true
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        Family::from_bytes(bytes, path).map(|family| vec![family])
    }
}
