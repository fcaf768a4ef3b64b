//! The files that a project comes to, beside its model.

use std::path::Path;

use mortise_host::{ExportOptions, Exporter, Outputs, Project, Scope, export};
use mortise_model::{Diagnostic, Diagnostics};

use crate::Formats;

/// The `step` file, the `report` or the `bom`. `scratch` is an empty folder.
pub fn content(project: &Project, kind: &str, formats: &Formats, scratch: &Path) -> Result<Vec<u8>, Diagnostics> {
    let missing = || Diagnostic::new(format!("this server has no format for the download {kind}"));
    let place = scratch.join("download");
    let exported = |exporter: Option<&dyn Exporter>| {
        let mut outputs = Outputs::default();
        outputs.exports.push((exporter.ok_or_else(missing)?, &place));
        project.write(outputs)?;
        Ok(read(&place)?)
    };
    match kind {
        "step" => exported(formats.step),
        "report" => exported(formats.report),
        "bom" => {
            let (format, open) = formats.bom.ok_or_else(missing)?;
            let mut store = open(&scratch.join("products.db"))?;
            let mut outputs = Outputs::default();
            outputs.store = Some(&mut *store);
            project.write(outputs)?;
            let done = export(&mut *store, &Scope::default(), format, &ExportOptions::default(), &place)?;
            let name = done.files.first().ok_or_else(|| Diagnostic::new("there is no bill of materials"))?;
            Ok(read(&place.join(name))?)
        }
        _ => Err(Diagnostic::new("a download is ifc, step, bom or report").into()),
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    std::fs::read(path).map_err(|error| Diagnostic::new(format!("the download cannot be read back: {error}")))
}
