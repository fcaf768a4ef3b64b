//! What all formats need of files.

use std::io::Write;

use mortise_model::Diagnostic;

pub(crate) fn unwritable(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot be written: {cause}"))
}

/// The extension of a path in lower case.
pub(crate) fn extension(path: &std::path::Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub(crate) fn send(text: &str, out: &mut dyn Write) -> Result<(), Diagnostic> {
    out.write_all(text.as_bytes()).map_err(unwritable)
}
