//! Families and runs as Part 21 files in Mortise's own schema, [`mortise_model::EXPRESS_SCHEMA`].

mod entity;
mod implied;
mod read;
mod words;
mod write;

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use mortise_host::{Exporter, Importer, Run};
use mortise_model::{Diagnostic, Diagnostics, Family};

/// The `step` format. It loses nothing of a family.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step;

impl Importer for Step {
    fn name(&self) -> &str {
        "step"
    }

    /// Any Part 21 file, so that a building or a CAD part given as a family is called what it is.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        const MAGIC: &[u8] = b"ISO-10303-21";
        let head = unmarked(&bytes[..bytes.len().min(1024)]);
        let start = head.trim_ascii_start().get(..MAGIC.len());
        let extension = path.extension().unwrap_or_default();
        start.is_some_and(|start| start.eq_ignore_ascii_case(MAGIC))
            || ["step", "stp", "p21", "ifc"].iter().any(|known| extension.eq_ignore_ascii_case(known))
    }

    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        read::families(&unmarked(bytes), &path.display().to_string())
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

/// The text without its byte-order mark, and no longer in UTF-16 if an editor has saved it so.
pub(crate) fn unmarked(bytes: &[u8]) -> Cow<'_, [u8]> {
    match Encoding::for_bom(bytes) {
        None => bytes.into(),
        Some((encoding, mark)) if encoding == UTF_8 => bytes[mark..].into(),
        Some((encoding, _)) => encoding.decode_with_bom_removal(bytes).0.into_owned().into_bytes().into(),
    }
}

pub(crate) fn send(text: &str, out: &mut dyn Write) -> Result<(), Diagnostic> {
    out.write_all(text.as_bytes()).map_err(|error| Diagnostic::new(format!("cannot write the STEP file: {error}")))
}
