//! All that the products of a project depend on.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mortise_model::Family;

use crate::{Decisions, History, Model, Options, RequirementFile, RequirementReader};

/// Gives the formats that the requirement files at these paths can be in.
pub type ReaderSource = Arc<dyn Fn(&[PathBuf]) -> Vec<Box<dyn RequirementReader>> + Send + Sync>;

/// What a [`Project`](crate::Project) is made of. Equal inputs give equal products, in whatever steps they came about.
#[derive(Clone)]
#[non_exhaustive]
pub struct Inputs {
    /// The building.
    pub model: Model,
    /// The families on offer. Of two equal offers, the earlier family's wins.
    pub families: Vec<Family>,
    /// Files of requirements. Of two with the same precedence, the later counts for more.
    pub requirements: Vec<RequirementFile>,
    /// The formats that those can be in.
    pub readers: ReaderSource,
    /// How to configure.
    pub options: Options,
    /// What the user has chosen. A decision whose element is gone is reported, and stays.
    pub decisions: Decisions,
    /// The project file that these were read from, which no output may replace.
    pub project_file: Option<PathBuf>,
    /// The last run, which this one is compared with and whose type marks it keeps.
    pub history: Option<History>,
    /// A configured model that stands for the last run. Without a `history`, what was chosen in it becomes decisions.
    /// A project takes that over once, and then has only a `history`.
    pub previous: Option<Model>,
    /// Schedules that Mortise has issued. A project turns their edits into decisions once, and then drops them.
    #[doc(hidden)]
    pub issued: Vec<RequirementFile>,
    /// Whether the choices and type marks that issued schedules remember count, where there is no `history`.
    #[doc(hidden)]
    pub recalls_schedules: bool,
    /// The GlobalId of an inserted element that gives way to all others.
    #[doc(hidden)]
    pub newest: Option<String>,
}

impl Inputs {
    /// With the model as the only source of requirements, and no format for others. `mortise_suite::inputs` gives the
    /// same with all built-in formats.
    pub fn new(model: Model, families: Vec<Family>) -> Self {
        Self {
            model,
            families,
            requirements: Vec::new(),
            readers: Arc::new(|_| Vec::new()),
            options: Options::default(),
            decisions: Decisions::new(),
            project_file: None,
            history: None,
            previous: None,
            issued: Vec::new(),
            recalls_schedules: true,
            newest: None,
        }
    }

    pub(crate) fn make_readers(&self) -> Vec<Box<dyn RequirementReader>> {
        (self.readers)(&self.requirements.iter().map(|file| file.path().to_owned()).collect::<Vec<_>>())
    }

    /// Of the model, the families with their tables, and the requirements.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let others = self.requirements.iter().map(RequirementFile::path).chain([self.model.path()]);
        self.families.iter().flat_map(Family::files).cloned().chain(others.map(Path::to_owned)).collect()
    }
}
