//! Opens families, projects and stores in any known format.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mortise_configurator::Budget;
use mortise_formats::step::Step;
use mortise_host::{Audit, Comparison, Description, History, Inputs, Model, ProjectFile, RequirementFile, threads};
use mortise_model::{Diagnostic, Diagnostics, Family};
use mortise_store::Database;

use crate::registry;

/// The one family in a file, or the one of this name.
///
/// # Errors
/// All that is wrong with the file, or if that does not single out one family.
pub fn load_family(path: impl AsRef<Path>, name: Option<&str>) -> Result<Family, Diagnostics> {
    let path = path.as_ref();
    threads::run(|| mortise_host::load_family(path, name, &registry::importers(path)))
}

/// All families in some files.
///
/// # Errors
/// The faults of all the files.
pub fn load_families(paths: &[PathBuf]) -> Result<Vec<Family>, Diagnostics> {
    let mut families = Vec::new();
    let mut faults = Vec::new();
    for path in paths {
        match threads::run(|| mortise_host::load_families(path, &registry::importers(path))) {
            Ok(loaded) => families.extend(loaded),
            Err(found) => faults.extend_from_slice(&found),
        }
    }
    Diagnostics::check(faults).map(|()| families)
}

/// The families in a file that is already in memory, in a built-in format. Messages call it `name`, and the tables
/// that it names are looked for beside that.
///
/// # Errors
/// All that is wrong with it.
pub fn families_from_bytes(name: impl AsRef<Path>, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics> {
    let name = name.as_ref();
    threads::run(|| mortise_host::import_families(name, bytes, &mortise_formats::importers()))
}

/// The inputs of a project whose requirement files may be in any known format.
pub fn inputs(model: Model, families: Vec<Family>) -> Inputs {
    let mut inputs = Inputs::new(model, families);
    inputs.readers = Arc::new(registry::requirement_readers);
    inputs
}

/// Reads the files that a description names.
///
/// # Errors
/// If one of them cannot be read, or all that is wrong with the families or the model.
pub fn open_inputs(description: &Description) -> Result<Inputs, Diagnostics> {
    inputs_on(description, None)
}

/// With `model` in place of the description's.
fn inputs_on(description: &Description, model: Option<Model>) -> Result<Inputs, Diagnostics> {
    let families = load_families(&description.families)?;
    let requirements = description.requirements.iter().map(RequirementFile::open).collect::<Result<_, _>>()?;
    let mut inputs = inputs(model.map_or_else(|| Model::open(&description.model), Ok)?, families);
    inputs.requirements = requirements;
    inputs.options = description.options.clone();
    inputs.decisions = description.decisions.clone();
    Ok(inputs)
}

/// As [`open_inputs`], for a description that began as that of `file`. Faults name their place in it.
///
/// # Errors
/// As for [`open_inputs`], or if the file's settings or selection do not suit its families.
pub fn open_project_inputs(file: &ProjectFile, description: &Description) -> Result<Inputs, Diagnostics> {
    project_inputs(file, description, None)
}

pub(crate) fn project_inputs(
    file: &ProjectFile,
    description: &Description,
    model: Option<Model>,
) -> Result<Inputs, Diagnostics> {
    let mut inputs = match inputs_on(description, model) {
        Ok(inputs) => inputs,
        Err(faults) => {
            let traced = faults.iter().map(|fault| file.trace(fault.clone()));
            return Err(Diagnostics::check(traced.collect()).err().unwrap_or(faults));
        }
    };
    inputs.project_file = Some(file.path().to_owned());
    inputs.history = History::open(&History::path_beside(file.path()))?;
    file.check_options(&inputs).map(|()| inputs)
}

/// The store in an SQLite file, which need not exist yet, or at a `postgres://` address.
///
/// # Errors
/// If that is neither.
pub fn open_store(location: impl AsRef<OsStr>) -> Result<Database, Diagnostic> {
    Database::at(location.as_ref(), Step)
}

/// Checks an IFC file against IDS files.
///
/// # Errors
/// All that is wrong with the IDS files, or else with the model.
pub fn audit(model: &Path, files: &[PathBuf]) -> Result<Audit, Diagnostics> {
    threads::run(|| mortise_host::audit(model, files))
}

/// What a family adds to and takes from its earlier version in the file `old`.
///
/// # Errors
/// If that file is bad, or a family's numbers are too large.
pub fn compare(new: &Family, old: &Path, budget: &Budget) -> Result<Comparison, Diagnostics> {
    threads::run(|| mortise_host::compare(new, old, &registry::importers(old), budget))
}
