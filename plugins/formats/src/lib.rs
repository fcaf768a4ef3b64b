//! The file formats that Mortise imports and exports, one module a format.
//!
//! ```
//! use mortise_formats::{exporters, importers};
//! use std::path::Path;
//!
//! let read = |name: &str, bytes: &[u8]| {
//!     let importer = importers().into_iter().find(|importer| importer.recognises(Path::new(name), bytes));
//!     importer.expect("the last one takes any file").import(Path::new(name), bytes)
//! };
//! let written = read("shelf.family", b"family Shelf { attribute finish : one of { white, oak } }")?;
//! let mut published = Vec::new();
//! exporters()[0].publish(&written[0], &mut published)?;
//! assert_eq!(read("shelf.stp", &published)?, written);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod ap214;
pub mod ap242_xml;
pub mod bcf;
mod bom;
pub mod external;
pub mod family;
mod faults;
mod files;
pub mod gantt;
pub mod ids;
pub mod ifc_library;
pub mod json;
pub mod lists;
pub mod map;
mod markup;
mod orders;
mod own_numbers;
mod parts;
mod product_class;
pub mod report;
pub mod schedule;
pub mod step;
mod table;
pub mod templates;
pub mod uvl;
pub mod xcsp;

use mortise_host::{CatalogueExporter, Exporter, Importer, RequirementReader};
#[doc(hidden)]
pub use own_numbers::has_part;

/// The built-in importers. The first that recognises a file should read it; the last recognises any.
pub fn importers() -> Vec<Box<dyn Importer>> {
    vec![
        Box::new(ap214::Ap214::default()),
        Box::new(step::Step),
        Box::new(uvl::Uvl),
        Box::new(xcsp::Xcsp),
        Box::new(family::FamilySource),
    ]
}

/// The built-in readers of requirements. The first that recognises a file should read it.
pub fn requirement_readers() -> Vec<Box<dyn RequirementReader>> {
    vec![Box::new(ids::IdsFile), Box::new(templates::TemplateFile), Box::new(schedule::Schedule)]
}

/// The built-in exporters.
pub fn exporters() -> Vec<Box<dyn Exporter>> {
    vec![
        Box::new(step::Step),
        Box::new(ap214::Ap214::default()),
        Box::new(ap242_xml::Ap242Xml),
        Box::new(family::FamilySource),
        Box::new(ifc_library::IfcLibrary::default()),
    ]
}

/// The built-in formats for stored variants.
pub fn catalogue_exporters() -> Vec<Box<dyn CatalogueExporter>> {
    vec![
        Box::new(lists::Lists::Csv),
        Box::new(lists::Lists::Xlsx),
        Box::new(ap214::Ap214::default()),
        Box::new(ap242_xml::Ap242Xml),
        Box::new(json::Json),
    ]
}
