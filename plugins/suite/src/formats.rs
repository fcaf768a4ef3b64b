//! The readers and writers that the requests of a server may use.

use std::path::Path;

use mortise_formats::lists::Lists;
use mortise_formats::report::Report;
use mortise_formats::step::Step;
use mortise_host::{CatalogueExporter, Drawing, Exporter, Importer, RequirementReader, Store};
use mortise_model::{Diagnostic, Plan};

/// Opens a store in a file that need not exist yet.
pub type OpenStore = fn(&Path) -> Result<Box<dyn Store>, Diagnostic>;

/// Draws a map as SVG.
pub type DrawMap = fn(&Drawing) -> Result<String, Diagnostic>;

/// The formats of a server. A download that has none is refused, and a drawing is left out.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Formats {
    /// For uploaded families.
    pub importers: fn() -> Vec<Box<dyn Importer>>,
    /// For requirements.
    pub readers: fn() -> Vec<Box<dyn RequirementReader>>,
    /// Writes a run as STEP.
    pub step: Option<&'static dyn Exporter>,
    /// Writes a run's report as HTML.
    pub report: Option<&'static dyn Exporter>,
    /// Writes the bill of materials as one workbook, from a store of its own.
    pub bom: Option<(&'static dyn CatalogueExporter, OpenStore)>,
    /// Draws a plan as SVG.
    pub gantt: Option<fn(&Plan) -> String>,
    /// Draws a map as SVG.
    pub map: Option<DrawMap>,
}

impl Formats {
    /// Those that read, and none that write.
    pub fn new(importers: fn() -> Vec<Box<dyn Importer>>, readers: fn() -> Vec<Box<dyn RequirementReader>>) -> Self {
        Self { importers, readers, step: None, report: None, bom: None, gantt: None, map: None }
    }

    /// All that are built in. There is no plugin among them, so that no request can start a program.
    pub fn built_in() -> Self {
        Self {
            step: Some(&Step),
            report: Some(&Report::Html),
            bom: Some((&Lists::Xlsx, |path| Ok(Box::new(crate::open::open_store(path)?)))),
            gantt: Some(mortise_formats::gantt::svg),
            map: Some(mortise_formats::map::svg),
            ..Self::new(mortise_formats::importers, mortise_formats::requirement_readers)
        }
    }
}
