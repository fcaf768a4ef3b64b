//! The report of a run, as one HTML page or as a workbook.

mod content;
mod elevation;
mod html;
mod svg;
mod xlsx;

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Run};
use mortise_model::{Diagnostic, Family};

use content::Content;

use crate::files::{extension, unwritable};

/// The forms of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// One page that needs no other file and has no script.
    Html,
    /// A workbook.
    Xlsx,
}

impl Report {
    /// The form that a file's name asks for.
    ///
    /// # Errors
    /// If it asks for none.
    pub fn named(path: &Path) -> Result<Self, Diagnostic> {
        match &*extension(path) {
            "html" | "htm" => Ok(Self::Html),
            "xlsx" => Ok(Self::Xlsx),
            _ => Err(Diagnostic::new("a report is written as .html or .xlsx").in_file(path.display())),
        }
    }
}

impl Exporter for Report {
    fn shows_private(&self) -> bool {
        true
    }

    fn name(&self) -> &str {
        match self {
            Self::Html => "html",
            Self::Xlsx => "xlsx",
        }
    }

    fn publish(&self, _: &Family, _: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        Err(Diagnostic::new("a report is about a building, not a family alone")
            .with_hint("configure a model, and ask for its report")
            .about_options(&["report"]))
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let content = Content::new(run);
        match self {
            Self::Html => html::write(&content, out),
            Self::Xlsx => out.write_all(&xlsx::bytes(&content)?),
        }
        .map_err(unwritable)
    }
}
