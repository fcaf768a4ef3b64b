//! Where the results of a project go.

use std::path::Path;

use mortise_model::Diagnostic;

use crate::files::staged::{check_apart, real_path, unwritable};
use crate::project::conclude::{check_outputs, try_outputs};
use crate::{Exporter, Inputs, ProjectFile, Store, has_extension};

/// What becomes of the configured model.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub enum Destination<'a> {
    /// It is not written.
    #[default]
    Nowhere,
    /// It goes to this file, which is none of the inputs.
    File(&'a Path),
    /// It replaces the model's own file, unless somebody has changed that since it was read.
    InPlace,
}

/// The files and the store that [`Project::write`](crate::Project::write) writes. The default is none.
#[derive(Default)]
#[non_exhaustive]
pub struct Outputs<'a> {
    /// The configured model.
    pub model: Destination<'a>,
    /// Further files, each with its format.
    pub exports: Vec<(&'a dyn Exporter, &'a Path)>,
    /// A store to record the run in.
    pub store: Option<&'a mut dyn Store>,
    /// The project under which the run is stored. `None` is the name of the model's file.
    pub project: Option<&'a str>,
    /// A project file to save together with the others.
    pub project_file: Option<&'a mut ProjectFile>,
    /// A file for the run's [`History`](crate::History).
    pub history: Option<&'a Path>,
}

impl<'a> Outputs<'a> {
    /// Only the configured model, in this file.
    pub fn model(path: &'a Path) -> Self {
        Self { model: Destination::File(path), ..Self::default() }
    }

    /// Refuses what could not be written. Call it before long work, so that a mistyped folder costs no time.
    ///
    /// # Errors
    /// If an output would replace an input or another output, or cannot be created.
    pub fn check(&self, inputs: &Inputs) -> Result<(), Diagnostic> {
        let (own, in_place) = match self.model {
            Destination::Nowhere => (None, None),
            Destination::File(path) => (Some(path), None),
            Destination::InPlace => (None, Some(inputs.model.path())),
        };
        own.iter().try_for_each(|output| check_model_name(output, inputs.model.path()))?;
        let results: Vec<_> = own.into_iter().chain(self.exports.iter().map(|(_, path)| *path)).collect();
        check_apart(&inputs.project_file, &results)?;
        let all: Vec<_> = results
            .into_iter()
            .chain(self.project_file.as_deref().map(ProjectFile::path))
            .chain(self.history)
            .collect();
        check_outputs(&inputs.paths(), &all, self.store.as_deref())?;
        try_outputs(in_place.into_iter().chain(all))
    }
}

fn check_model_name(output: &Path, model: &Path) -> Result<(), Diagnostic> {
    if model.canonicalize().is_ok_and(|model| real_path(output).is_ok_and(|output| output == model)) {
        let hint = "choose another name, or ask for the model to be replaced";
        return Err(unwritable(output, "it is the input model").with_hint(hint).about_options(&["in_place"]));
    }
    if has_extension(output, &["xlsx", "csv", "html", "pdf", "json", "db", ProjectFile::EXTENSION]) {
        let hint = "end its name in .ifc; a report, a database and a project file are outputs of their own";
        let fault = unwritable(output, "the configured model is an IFC file");
        return Err(fault.with_hint(hint).about_options(&["report", "store", "save"]));
    }
    Ok(())
}
