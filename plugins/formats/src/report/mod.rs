//! The report of a run, as one HTML page or as a workbook, and the quotation of an order list.

mod cells;
mod content;
mod elevation;
mod html;
mod key_plan;
mod lists;
mod mesh_view;
mod package;
mod quotation;
mod schedule;
mod svg;
mod xlsx;

use std::io::Write;
use std::path::Path;

use mortise_host::{Exporter, Run};
use mortise_model::{Diagnostic, Family};

use package::Package;
pub use quotation::Quotation;

use crate::files::{extension, unwritable};

/// The forms of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// One page that needs no other file and has no script.
    Html,
    /// A workbook.
    Xlsx,
    /// The page for a tender, which has requirements but no prices or makers.
    TenderHtml,
    /// The workbook for a tender.
    TenderXlsx,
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

    /// The same form for a tender.
    #[must_use]
    pub fn for_tender(self) -> Self {
        if matches!(self, Self::Html | Self::TenderHtml) { Self::TenderHtml } else { Self::TenderXlsx }
    }
}

impl Exporter for Report {
    fn shows_private(&self) -> bool {
        true
    }

    fn needs_handover(&self) -> bool {
        true
    }

    fn name(&self) -> &str {
        match self {
            Self::Html | Self::TenderHtml => "html",
            Self::Xlsx | Self::TenderXlsx => "xlsx",
        }
    }

    fn publish(&self, _: &Family, _: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        Err(Diagnostic::new("a report is about a building, not a family alone")
            .with_hint("configure a model, and ask for its report")
            .about_options(&["report"]))
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        let run = run.redacted();
        let package = Package::new(&run, *self == self.for_tender())?;
        match self {
            Self::Html | Self::TenderHtml => html::write(&package, out),
            Self::Xlsx | Self::TenderXlsx => out.write_all(&xlsx::bytes(&package)?),
        }
        .map_err(unwritable)
    }
}
