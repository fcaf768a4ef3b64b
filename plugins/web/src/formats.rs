//! The readers and writers that requests may use.

use std::path::Path;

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
}
