//! One module for each command or group of commands.

pub(crate) mod audit;
mod batch;
pub(crate) mod change;
pub(crate) mod check;
mod compare;
pub(crate) mod configure;
pub(crate) mod elements;
pub(crate) mod express;
pub(crate) mod map;
pub(crate) mod plan;
pub(crate) mod plugins;
pub(crate) mod publish;
pub(crate) mod reason;
pub(crate) mod serve;
pub(crate) mod session;
pub(crate) mod store;

use mortise_host::{Exporter, load_family};
use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::arguments::FamilyFile;
use crate::print::tell;

fn family(file: &FamilyFile) -> Result<Family, Diagnostics> {
    load_family(&file.path, file.name.as_deref(), &plugins::importers(&file.path)).inspect(warn_of_stray_cells)
}

fn warn_of_stray_cells(family: &Family) {
    const MOST_SHOWN: usize = 3;
    let strays = family.stray_cells();
    strays.iter().take(MOST_SHOWN).for_each(|stray| tell(&format!("warning: {}: {}", stray.place, stray.message)));
    if strays.len() > MOST_SHOWN {
        tell(&format!("warning: {} more table cells are outside their column's values", strays.len() - MOST_SHOWN));
    }
}

fn exporter(format: &str) -> Result<Box<dyn Exporter>, Diagnostic> {
    let exporters = mortise_formats::exporters();
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    let unknown =
        || Diagnostic::new(format!("there is no format `{format}`")).with_hint(format!("choose from: {names}"));
    exporters.into_iter().find(|exporter| exporter.name() == format).ok_or_else(unknown)
}
