//! The main job: a building and families in; the building with its products, STEP and a store's run out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_configurator::Budget;
use mortise_model::{Datum, Diagnostic, Diagnostics, Family, Origin, Selector, Translator};

use crate::decide::settings::{read_value, takers};
use crate::{
    Configured, Decision, Destination, Exporter, Inputs, Model, Options, Outputs, Progress, Project, RequirementFile,
    RequirementReader, Store, threads,
};

/// Configures one building, from files to files. To work on it step by step, use a [`Project`].
#[non_exhaustive]
pub struct Configure<'a> {
    /// The IFC file.
    pub model: &'a Path,
    /// The families on offer. Of two equal offers, the earlier family's wins.
    pub families: Vec<Family>,
    /// Files of requirements. Of two with the same precedence, the later counts for more.
    pub requirements: &'a [PathBuf],
    /// The formats that those can be in.
    pub readers: &'a [Box<dyn RequirementReader>],
    /// The elements to configure, or `None` for all that a family fits.
    pub select: Option<Selector>,
    /// By GlobalId, the only elements to configure, each with settings of its own that count for more than `settings`.
    pub only: Option<&'a BTreeMap<String, Vec<(String, String)>>>,
    /// Whether to choose anew for elements that have a product, instead of changing as little as can be.
    pub afresh: bool,
    /// Whether to leave the model and the store as they are. Exports are still written.
    pub dry_run: bool,
    /// `name` and `value` pairs that hold for every element, over what the model states.
    pub settings: &'a [(String, String)],
    /// Where the configured model goes. `None` replaces the model itself.
    pub output: Option<&'a Path>,
    /// Further files to write the run to.
    pub exports: Vec<(&'a dyn Exporter, &'a Path)>,
    /// A store to record the run in.
    pub store: Option<&'a mut dyn Store>,
    /// The project under which the run is stored. `None` is the name of the model's file.
    pub project: Option<&'a str>,
    /// How long the search for one product may take.
    pub time_limit: Duration,
    /// Told how many of the distinct requirement lists are solved.
    pub progress: Progress<'a>,
}

impl<'a> Configure<'a> {
    /// The job with only the model as a source of requirements, and only `output` as a result.
    pub fn new(model: &'a Path, families: Vec<Family>, output: &'a Path) -> Self {
        Self {
            model,
            families,
            requirements: &[],
            readers: &[],
            select: None,
            only: None,
            afresh: false,
            dry_run: false,
            settings: &[],
            output: Some(output),
            exports: Vec::new(),
            store: None,
            project: None,
            time_limit: Options::TIME_LIMIT,
            progress: &|_, _, _| (),
        }
    }

    /// Does the job. Elements that cannot be met are no error: they stay untouched and get their reasons.
    ///
    /// # Errors
    /// If an input is bad or an output cannot be written. No file is then created or changed.
    pub fn run(self) -> Result<Configured, Diagnostics> {
        let requirements = self.requirements.iter().map(RequirementFile::open).collect::<Result<_, _>>()?;
        let decisions =
            self.only.into_iter().flatten().map(|(id, own)| Ok((id.clone(), decision(&self.families, own)?)));
        let decisions = decisions.collect::<Result<_, Diagnostic>>()?;
        let options = Options {
            select: self.select,
            only_decided: self.only.is_some(),
            afresh: self.afresh,
            settings: self.settings.to_vec(),
            time_limit: self.time_limit,
            ..Options::default()
        };
        (self.progress)("Reading the model", 0, 0);
        let inputs =
            Inputs { requirements, options, decisions, ..Inputs::new(Model::open(self.model)?, self.families) };
        let mut outputs = Outputs { exports: self.exports, project: self.project, ..Outputs::default() };
        if !self.dry_run {
            outputs.model = self.output.map_or(Destination::InPlace, Destination::File);
            outputs.store = self.store.map(|store| store as &mut dyn Store);
        }
        outputs.check(&inputs)?;
        let (readers, progress) = (self.readers, self.progress);
        let project = threads::run(|| Project::build(None, inputs, readers, &Budget::unlimited(), progress))?;
        project.finish_checked(outputs, readers, progress)
    }
}

/// In a job, a value that no family understands is a slip of its caller. A project would keep it for a later family.
fn decision(families: &[Family], settings: &[(String, String)]) -> Result<Decision, Diagnostic> {
    settings.iter().try_fold(Decision::default(), |decision, (name, value)| {
        let (translator, stated) = (Translator { families, vocabularies: &[] }, Datum::text(value));
        let mut faults = Vec::new();
        for (at, _) in takers(families, name)? {
            let read = read_value(translator, &families[at], (name, Some(&stated)), &Origin::Decision);
            let Some(problem) = read.problems.into_iter().next() else { return Ok(decision.with(name, value)) };
            faults.push(Diagnostic::new(problem.message));
        }
        faults.into_iter().next().map_or(Ok(decision.with(name, value)), Err)
    })
}
