//! What a project file says.

use std::path::PathBuf;

use crate::{Decisions, Options};

/// A project by the names of its files.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The IFC file.
    pub model: PathBuf,
    /// The files of the families on offer.
    pub families: Vec<PathBuf>,
    /// The files of requirements.
    pub requirements: Vec<PathBuf>,
    /// How to configure. A file keeps all of it but `only_decided` and `settings_name`.
    pub options: Options,
    /// What the user has chosen.
    pub decisions: Decisions,
    /// Where the configured model goes.
    pub output: Option<PathBuf>,
    /// Whether it replaces the model instead.
    pub in_place: bool,
    /// A STEP file for the families, requirement lists and variants.
    pub step: Option<PathBuf>,
    /// A STEP file for the products as AP214 assemblies.
    pub assemblies: Option<PathBuf>,
    /// `cad`, which is the default, or `pdm`.
    pub assembly_style: Option<String>,
    /// Reports, each in the format of its extension.
    pub reports: Vec<PathBuf>,
    /// Likewise, without prices or makers.
    pub tenders: Vec<PathBuf>,
    /// A BCF file for the unmet elements and the open issues.
    pub issues: Option<PathBuf>,
    /// An SQLite file, or the address of a PostgreSQL database.
    pub store: Option<PathBuf>,
    /// The project under which the run is stored. `None` is the name of the model's file.
    pub project: Option<String>,
}
