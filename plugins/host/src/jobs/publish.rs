//! Reading and publishing families in any format.

use std::path::Path;

use mortise_ifc_bridge::Building;
use mortise_model::{Diagnostic, Diagnostics, Family, Public};

use crate::files::input::read_file;
use crate::files::staged::{Staged, check_apart};
use crate::{Exporter, Importer};

/// The families in a file, read by the first importer that recognises it.
///
/// # Errors
/// If it cannot be read, or all that is wrong with it.
pub fn load_families(path: &Path, importers: &[Box<dyn Importer>]) -> Result<Vec<Family>, Diagnostics> {
    let families = import_families(path, &read_file(path)?, importers)?;
    Ok(families.into_iter().map(|family| family.with_files([path.to_owned()])).collect())
}

/// The same for a file whose content is at hand.
///
/// # Errors
/// All that is wrong with it.
#[doc(hidden)]
pub fn import_families(path: &Path, bytes: &[u8], importers: &[Box<dyn Importer>]) -> Result<Vec<Family>, Diagnostics> {
    let unknown = || Diagnostic::new("this is not a family in any known format").in_file(path.display());
    let importer = importers.iter().find(|importer| importer.recognises(path, bytes)).ok_or_else(unknown)?;
    importer.import(path, bytes).map_err(|faults| faults.in_file(path.display()))
}

/// The one family in a file, or the one of this name.
///
/// # Errors
/// As for [`load_families`], and if that does not single out one family.
pub fn load_family(path: &Path, name: Option<&str>, importers: &[Box<dyn Importer>]) -> Result<Family, Diagnostics> {
    let families = load_families(path, importers)?;
    if let [only] = families.iter().filter(|family| name.is_none_or(|name| family.name == name)).collect::<Vec<_>>()[..]
    {
        return Ok(only.clone());
    }
    let names: Vec<_> = families.iter().map(|family| family.name.as_str()).collect();
    let fault = Diagnostic::new(format!("this file holds the families {}", names.join(", ")));
    Err(fault.in_file(path.display()).with_hint("choose one of them by its name").about_options(&["name"]).into())
}

/// Writes `family` to `output` without what is private, and returns what else the file does not carry.
///
/// # Errors
/// If something private cannot be hidden, the format cannot carry it, or the output is one of its own files or cannot
/// be written. Nothing is then left behind.
pub fn publish(family: &Family, exporter: &dyn Exporter, output: &Path) -> Result<Vec<String>, Diagnostic> {
    Building::check_family(family)?;
    check_apart(family.files(), &[output])?;
    let Public { family, mut losses, .. } = family.public()?;
    Staged::create(output)?.fill(|out| exporter.publish(&family, out).map(|lost| losses.extend(lost)))?.commit()?;
    Ok(losses)
}
