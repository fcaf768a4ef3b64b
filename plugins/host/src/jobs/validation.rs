//! Checking any STEP or IFC file.

use std::path::Path;

use mortise_model::{Diagnostic, Diagnostics, express_schema};
use step_express::express::Schema;
use step_express::part21::File;
use step_express::validate::{Limits, Report, validate, validate_syntax};

use crate::files::input::read_file;
use crate::files::model_file::ModelFile;

/// The EXPRESS schemas in a file.
///
/// # Errors
/// If it cannot be read, or all that is wrong with it.
pub fn open_schema(path: &Path) -> Result<Schema, Diagnostics> {
    Schema::parse(&read_file(path)?, &path.to_string_lossy())
}

/// Validates a Part 21 file, which may be a packed model. Without a `schema`, Mortise's files are checked against its
/// own, and others for syntax and references.
///
/// # Errors
/// If it cannot be read, or its records cannot be told apart.
pub fn validate_file(path: &Path, schema: Option<&Schema>, limits: Limits) -> Result<Report, Diagnostic> {
    let file = File::read(ModelFile::read(path)?.1, &path.to_string_lossy())?;
    let is_ours = || {
        file.schemas()
            .unwrap_or_default()
            .iter()
            .any(|name| express_schema().names().any(|own| own.eq_ignore_ascii_case(name)))
    };
    Ok(schema.or_else(|| is_ours().then(express_schema)).map_or_else(
        || {
            let mut report = validate_syntax(&file);
            report.notes.push("without a schema, only syntax and references were checked".into());
            report
        },
        |schema| validate(&file, schema, limits),
    ))
}
