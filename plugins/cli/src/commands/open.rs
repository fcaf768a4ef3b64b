//! The families that arguments name.

use std::path::PathBuf;

use mortise_model::{Diagnostics, Family};
use mortise_suite::{load_families, load_family};

use crate::arguments::FamilyFile;
use crate::print::tell;

pub(super) fn family(file: &FamilyFile) -> Result<Family, Diagnostics> {
    load_family(&file.path, file.name.as_deref()).inspect(warn_of_stray_cells)
}

pub(super) fn families(paths: &[PathBuf]) -> Result<Vec<Family>, Diagnostics> {
    load_families(paths).inspect(|families| families.iter().for_each(warn_of_stray_cells))
}

pub(super) fn warn_of_stray_cells(family: &Family) {
    const MOST_SHOWN: usize = 3;
    mortise_host::doubtful_tables(family).iter().for_each(|doubt| tell(&format!("warning: {doubt}")));
    let strays = family.stray_cells();
    strays.iter().take(MOST_SHOWN).for_each(|stray| tell(&format!("warning: {}: {}", stray.place, stray.message)));
    if strays.len() > MOST_SHOWN {
        tell(&format!("warning: {} more table cells are outside their column's values", strays.len() - MOST_SHOWN));
    }
}
