//! Families and runs as Part 21 files in Mortise's own schema, [`mortise_model::EXPRESS_SCHEMA`].

mod entity;
mod implied;
mod read;
mod version;
mod words;
mod write;

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Importer, Run, has_extension};
use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::files::send;

/// The `step` format. It loses nothing of a family but which values are marked as private.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step;

impl Importer for Step {
    fn name(&self) -> &str {
        "step"
    }

    fn extensions(&self) -> &[&str] {
        &["step", "stp", "p21", "ifc"]
    }

    /// Any Part 21 file, so that a building or a CAD part given as a family is called what it is.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        const MAGIC: &[u8] = b"ISO-10303-21";
        // Byte-order marks, and the zeros of UTF-16, are no letters.
        let letters = bytes.iter().take(1024).filter(|byte| byte.is_ascii_graphic()).map(u8::to_ascii_uppercase);
        has_extension(path, self.extensions()) || letters.take(MAGIC.len()).eq(MAGIC.iter().copied())
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        read::families(bytes, &path.display().to_string())
    }
}

impl Exporter for Step {
    fn name(&self) -> &str {
        "step"
    }

    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        send(&write::family_file(family)?, out).map(|()| Vec::new())
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        send(&write::run_file(run)?, out)
    }
}
