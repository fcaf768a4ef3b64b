//! The families, stores and formats that arguments name.

use std::ffi::OsString;
use std::path::PathBuf;

use mortise_formats::step::Step;
use mortise_host::{Exporter, load_families, load_family};
use mortise_model::{Diagnostic, Diagnostics, Family};
use mortise_store::Database;

use super::plugins;
use crate::arguments::FamilyFile;
use crate::print::tell;

pub(super) fn family(file: &FamilyFile) -> Result<Family, Diagnostics> {
    load_family(&file.path, file.name.as_deref(), &plugins::importers(&file.path)).inspect(warn_of_stray_cells)
}

/// The faults of all the files are shown in one run.
pub(super) fn families(paths: &[PathBuf]) -> Result<Vec<Family>, Diagnostics> {
    let (mut families, mut faults) = (Vec::new(), Vec::new());
    for path in paths {
        match load_families(path, &plugins::importers(path)) {
            Ok(loaded) => families.extend(loaded.into_iter().inspect(warn_of_stray_cells)),
            Err(found) => faults.extend_from_slice(&found),
        }
    }
    Diagnostics::check(faults).map(|()| families)
}

fn warn_of_stray_cells(family: &Family) {
    const MOST_SHOWN: usize = 3;
    let strays = family.stray_cells();
    strays.iter().take(MOST_SHOWN).for_each(|stray| tell(&format!("warning: {}: {}", stray.place, stray.message)));
    if strays.len() > MOST_SHOWN {
        tell(&format!("warning: {} more table cells are outside their column's values", strays.len() - MOST_SHOWN));
    }
}

pub(super) fn exporter(format: &str) -> Result<Box<dyn Exporter>, Diagnostic> {
    let exporters = mortise_formats::exporters();
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    let unknown =
        || Diagnostic::new(format!("there is no format `{format}`")).with_hint(format!("choose from: {names}"));
    exporters.into_iter().find(|exporter| exporter.name() == format).ok_or_else(unknown)
}

pub(super) fn store(location: &OsString) -> Result<Database, Diagnostic> {
    Database::at(location, Step)
}
