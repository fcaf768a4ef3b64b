//! Checks a model against IDS files.

use std::path::{Path, PathBuf};

use mortise_ifc_bridge::{Audited, Building, Ids};
use mortise_model::Diagnostics;

use crate::{Model, open_model_in, read_file, threads};

/// How a model does on some IDS files.
#[derive(Debug)]
#[non_exhaustive]
pub struct Audit {
    /// Each specification, with the name of its file.
    pub specifications: Vec<(String, Audited)>,
    /// What the user should know about the files.
    pub notes: Vec<String>,
}

impl Audit {
    /// Whether every specification passes.
    pub fn passes(&self) -> bool {
        self.specifications.iter().all(|(_, audited)| audited.passes())
    }
}

/// Checks the IFC file `model` against each of the IDS files.
///
/// # Errors
/// All that is wrong with the IDS files, or else with the model.
pub fn audit(model: &Path, files: &[PathBuf]) -> Result<Audit, Diagnostics> {
    audit_in(model, files, None)
}

/// Like [`audit`], for a model whose text is in the code page of this name.
///
/// # Errors
/// As for `audit`, or if there is no such code page.
pub fn audit_in(model: &Path, files: &[PathBuf], code_page: Option<&str>) -> Result<Audit, Diagnostics> {
    let all = read_all(files)?;
    judge(&open_model_in(model, code_page)?, model, &all)
}

/// Like [`audit`], for a model that is in memory.
///
/// # Errors
/// As for `audit`.
pub fn audit_model(model: &Model, files: &[PathBuf]) -> Result<Audit, Diagnostics> {
    threads::run(|| judge(model.building(), model.path(), &read_all(files)?))
}

fn read_all(files: &[PathBuf]) -> Result<Vec<(String, Ids)>, Diagnostics> {
    let mut all = Vec::new();
    let mut faults = Vec::new();
    for path in files {
        let name = path.to_string_lossy().into_owned();
        match read_file(path).map_err(Diagnostics::from).and_then(|bytes| Ids::read(&bytes, &name)) {
            Ok(ids) => all.push((name, ids)),
            Err(found) => faults.extend_from_slice(&found),
        }
    }
    Diagnostics::check(faults).map(|()| all)
}

fn judge(building: &Building, model: &Path, all: &[(String, Ids)]) -> Result<Audit, Diagnostics> {
    let mut audit = Audit { specifications: Vec::new(), notes: Vec::new() };
    for (name, ids) in all {
        audit.notes.extend_from_slice(ids.notes());
        audit.specifications.extend(ids.audit(building)?.into_iter().map(|audited| (name.clone(), audited)));
    }
    audit.notes.extend(building.notes().iter().map(|note| format!("{}: {note}", model.display())));
    Ok(audit)
}
