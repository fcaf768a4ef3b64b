//! The main job, from the names of its files to all its outputs.

use std::path::{Path, PathBuf};

use mortise_configurator::Budget;
use mortise_host::{
    Configured, Decision, Description, Destination, Failure, History, Inputs, Model, Outputs, Project, ProjectFile,
    Store, threads,
};
use mortise_model::{Diagnostic, Diagnostics};

use crate::issued::IssuedFiles;
use crate::open::{open_inputs, open_project_inputs, open_store};
use crate::results::{exporters, refuse_password};

/// Configures a building, and writes all that its description names.
#[derive(Debug)]
#[non_exhaustive]
pub struct Job {
    /// The inputs and the outputs.
    pub description: Description,
    /// Whether to write nothing but the reports and the project file.
    pub dry_run: bool,
    /// A project file to save the description in. One that exists keeps its decisions and comments.
    pub save: Option<PathBuf>,
    /// The configured model of the last run, whose choices and type marks carry over.
    pub previous: Option<PathBuf>,
    /// The GlobalId of the element that the job is to insert.
    inserted: Option<String>,
    /// The project file that the description began as.
    opened: Option<ProjectFile>,
}

impl Job {
    /// The job that a description gives.
    pub fn new(description: Description) -> Self {
        Self { description, dry_run: false, save: None, previous: None, inserted: None, opened: None }
    }

    /// The job of a project file.
    ///
    /// # Errors
    /// All that is wrong with that file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let file = ProjectFile::open(path)?;
        let job = Self::new(file.description().clone());
        Ok(Self { opened: Some(file), ..job })
    }

    /// Makes it insert a door or a window, whose `decision` has an [insertion](Decision::insertion). Returns the new
    /// element's GlobalId. A project keeps the decision, and of a plain model no other element is configured. If the
    /// element gets no product, nothing is written.
    pub fn insert(&mut self, mut decision: Decision) -> Option<String> {
        // A project replaces its decision for that place. In a plain model the first door is built, and another meets it.
        let detail = if self.opened.is_some() { String::new() } else { format!("{:?}", decision.values) };
        let global_id = decision.insertion.as_ref()?.global_id_with(&detail);
        decision.reversed = decision.reversed.or(self.description.decisions.get(&global_id).and_then(|it| it.reversed));
        self.description.decisions.insert(global_id.clone(), decision);
        match &self.opened {
            Some(project) => self.save = Some(project.path().to_owned()),
            None => self.description.options.only_decided = true,
        }
        self.inserted = Some(global_id.clone());
        Some(global_id)
    }

    /// The files that it will write, but for the store.
    pub fn written_files(&self) -> Vec<&Path> {
        let Description { model, output, in_place, step, assemblies, reports, tenders, issues, .. } = &self.description;
        let results = in_place.then_some(model).or(output.as_ref()).into_iter().chain(step).chain(assemblies);
        results
            .filter(|_| !self.dry_run)
            .chain(reports)
            .chain(tenders)
            .chain(issues)
            .chain(&self.save)
            .map(PathBuf::as_path)
            .collect()
    }

    /// Does the job. An element that cannot be met is no error. The watcher of `budget` is told the progress.
    ///
    /// # Errors
    /// If an input is bad, an output cannot be written, or the budget is spent. No file is then created or changed.
    pub fn run(mut self, budget: &Budget) -> Result<Configured, Failure> {
        let project_path = self.save.clone().or_else(|| Some(self.opened.as_ref()?.path().to_owned()));
        let had_project = self.opened.is_some() || project_path.as_ref().is_some_and(|path| path.exists());
        let issued = IssuedFiles::take(&mut self.description, project_path.is_some())?;
        let mut file = self.file_to_save()?;
        let mut unsaved = self.opened.clone().filter(|_| file.is_none());
        threads::run(|| {
            let description = &self.description;
            let exporters = exporters(description, self.opened.as_ref(), self.dry_run)?;
            let mut store = description.store.as_ref().map(open_store).transpose()?;
            budget.report("Reading the model", 0, 0);
            let mut inputs = match &self.opened {
                Some(opened) => open_project_inputs(opened, description)?,
                None => open_inputs(description)?,
            };

            let history_path = project_path.as_deref().map(History::path_beside);
            if let Some(path) = history_path.as_deref().filter(|_| had_project && self.opened.is_none()) {
                inputs.history = History::open(path)?;
            }
            inputs.previous = self.previous.as_ref().map(Model::open).transpose()?;
            inputs.newest = self.inserted.clone();
            issued.give_to(&mut inputs);

            let mut outputs = Outputs::default();
            outputs.exports = exporters.iter().map(|(exporter, path)| (&**exporter, *path)).collect();
            outputs.project = description.project.as_deref();
            outputs.history = history_path.as_deref().filter(|_| !self.dry_run);
            if !self.dry_run {
                let own_file = description.output.as_deref().map(Destination::File).unwrap_or_default();
                outputs.model = if description.in_place { Destination::InPlace } else { own_file };
                outputs.store = store.as_mut().map(|store| store as &mut dyn Store);
            }
            outputs.project_file = file.as_mut();
            outputs.check(&inputs)?;
            self.check_insertion(&inputs)?;
            let mut project = Project::new(inputs, budget)?;
            // Writing would find this too, but too late to leave out an insertion.
            if let Some(store) = outputs.store.as_ref().filter(|_| self.inserted.is_some()) {
                project.withdraw(&store.obsolete()?);
            }
            // A dry run issues its reports too, so the edits that were in them must be saved all the same.
            if project.inputs().decisions != description.decisions {
                outputs.project_file = outputs.project_file.or(unsaved.as_mut());
                outputs.project_file.iter_mut().try_for_each(|file| keep_decisions(file, &project))?;
            }
            if self
                .inserted
                .as_ref()
                .is_some_and(|id| project.outcome(id).is_none_or(|it| it.status.variant().is_none()))
            {
                outputs = Outputs::default();
            }
            Ok(project.finish(outputs, &|work, done, all| budget.report(work, done, all))?)
        })
    }

    /// In a project, a wall that is gone only leaves its door unplaced. In a command it is a slip.
    fn check_insertion(&self, inputs: &Inputs) -> Result<(), Diagnostic> {
        let Some(decision) = self.inserted.as_ref().and_then(|id| inputs.decisions.get(id)) else { return Ok(()) };
        decision.insertion.iter().try_for_each(|opening| inputs.model.building().check_opening(opening))
    }

    /// The decisions of a file that exists become those of the job, so that saving loses none.
    fn file_to_save(&mut self) -> Result<Option<ProjectFile>, Diagnostics> {
        let Some(path) = &self.save else { return Ok(None) };
        let refusal =
            |cause: &str, hint: &str| Err(Diagnostic::new(cause).in_file(path.display()).with_hint(hint).into());
        refuse_password(&self.description, path)?;
        let is_new = !path.exists() || !ProjectFile::recognises(path);
        let mut file = match &self.opened {
            None if is_new => return ProjectFile::new(path, self.description.clone()).map(Some),
            Some(opened) if is_new => opened.copy(path)?,
            Some(opened) if opened.path().canonicalize().ok() == path.canonicalize().ok() => opened.clone(),
            Some(_) => return refusal("this is another project, whose decisions would be lost", "choose a new name"),
            None => {
                let existing = ProjectFile::open(path)?;
                let given =
                    std::mem::replace(&mut self.description.decisions, existing.description().decisions.clone());
                self.description.decisions.extend(given);
                existing
            }
        };
        file.describe(self.description.clone(), None).map(|()| Some(file))
    }
}

/// Those that the run has carried over or found in a schedule.
fn keep_decisions(file: &mut ProjectFile, project: &Project) -> Result<(), Diagnostics> {
    let mut description = file.description().clone();
    description.decisions.clone_from(&project.inputs().decisions);
    file.describe(description, Some(project))
}
