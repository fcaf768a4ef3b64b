//! The file beside a project file in which its history is kept.

use std::path::{Path, PathBuf};

use mortise_model::{Diagnostic, decode_text, read_at_most};
use serde::Deserialize;

use super::History;

const VERSION: u64 = 1;
const MOST_MIB: u64 = 256;

#[derive(Deserialize)]
struct Head {
    version: u64,
}

impl History {
    /// Where that of the project file at `project` is kept.
    pub fn path_beside(project: &Path) -> PathBuf {
        project.with_extension("mortise-history")
    }

    /// `None` if there is no such file.
    ///
    /// # Errors
    /// If it cannot be read, is damaged, or is from a newer release.
    pub fn open(path: &Path) -> Result<Option<Self>, Diagnostic> {
        if !path.exists() {
            return Ok(None);
        }
        let damaged = |error: serde_json::Error| {
            let hint = "restore it, or delete it and give the last configured model as the previous one";
            Diagnostic::new(format!("this history is damaged: {error}")).on_line(error.line()).with_hint(hint)
        };
        let read = || {
            let bytes =
                read_at_most(path, MOST_MIB).map_err(|error| Diagnostic::new(format!("cannot be read: {error}")))?;
            let text = decode_text(&bytes)?;
            if serde_json::from_str::<Head>(&text).map_err(damaged)?.version > VERSION {
                return Err(Diagnostic::new("a newer release of Mortise has written this history"));
            }
            serde_json::from_str(&text).map_err(damaged)
        };
        read().map_err(|fault| fault.in_file(path.display()))
    }

    /// Writes it, whole or not at all.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: &Path) -> Result<(), Diagnostic> {
        crate::write_file(path, self.text().as_bytes(), [])
    }

    /// JSON with a line for each element, so that version control shows which have changed.
    pub(crate) fn text(&self) -> String {
        const FITS: &str = "it holds only texts and whole numbers";
        let marks = serde_json::to_string_pretty(&self.type_marks).expect(FITS);
        let lines: Vec<_> = self.elements.iter().map(|entry| serde_json::to_string(entry).expect(FITS)).collect();
        format!("{{\"version\": {VERSION},\n\"type_marks\": {marks},\n\"elements\": [\n{}\n]}}\n", lines.join(",\n"))
    }
}
