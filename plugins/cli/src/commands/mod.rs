//! One module for each command or group of commands.

pub(crate) mod configure;
pub(crate) mod elements;
pub(crate) mod publish;

use mortise_host::{Exporter, load_family};
use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::arguments::FamilyFile;

fn family(file: &FamilyFile) -> Result<Family, Diagnostics> {
    load_family(&file.path, file.name.as_deref(), &mortise_formats::importers())
}

fn exporter(format: &str) -> Result<Box<dyn Exporter>, Diagnostic> {
    let exporters = mortise_formats::exporters();
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    let unknown =
        || Diagnostic::new(format!("there is no format `{format}`")).with_hint(format!("choose from: {names}"));
    exporters.into_iter().find(|exporter| exporter.name() == format).ok_or_else(unknown)
}
