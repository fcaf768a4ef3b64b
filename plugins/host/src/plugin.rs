//! The traits that formats and stores implement.

use std::io::Write;
use std::path::Path;

use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::Run;

/// Reads families of one format.
pub trait Importer: Sync {
    /// The format's name, such as `step`.
    fn name(&self) -> &str;

    /// Whether a file with this path and these bytes claims to be in this format.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool;

    /// The families in the file, at least one. `bytes` is its content; `path` finds the files that it names.
    ///
    /// # Errors
    /// All that is wrong with it.
    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics>;
}

/// Writes families and runs in one format. The same input gives the same bytes.
pub trait Exporter: Sync {
    /// The format's name, such as `step`.
    fn name(&self) -> &str;

    /// Writes a family alone.
    ///
    /// # Errors
    /// If the format cannot carry it, or writing fails.
    fn publish(&self, family: &Family, out: &mut dyn Write) -> Result<(), Diagnostic>;

    /// Writes the families, requirement lists and variants of a run.
    ///
    /// # Errors
    /// If the format cannot carry it, or writing fails.
    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic>;
}

/// A database of runs.
pub trait Store {
    /// Records a run, whole or not at all, and returns its number. `model_sha256` is in hexadecimal.
    ///
    /// # Errors
    /// If the database refuses. It is then as it was, and one that did not exist still does not.
    fn record(&mut self, run: &Run, model_sha256: &str) -> Result<i64, Diagnostic>;
}
