//! A project together with the names of its files, as a script or an add-on holds it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mortise_configurator::Budget;
use mortise_host::{
    Configured, Decision, Description, Destination, Failure, History, Inputs, Model, Outputs, Project, ProjectFile,
    RequirementFile, Store, Transition, threads,
};
use mortise_ifc_bridge::NewOpening;
use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::issued::IssuedFiles;
use crate::open::{inputs, load_families, open_store, project_inputs};
use crate::results::{exporters, refuse_password};

/// A clone is a snapshot, which is saved to the same project file.
#[derive(Clone, Debug)]
pub struct Document {
    /// Its decisions and options count, not those of the description.
    pub project: Project,
    description: Description,
    file: Arc<Mutex<Option<ProjectFile>>>,
}

/// The inputs that are already in memory.
#[derive(Debug, Default)]
pub struct Opened {
    /// In place of the description's.
    pub model: Option<Model>,
    /// Likewise. The description names their files, as far as they have any.
    pub families: Option<Vec<Family>>,
    /// The configured model of the last run.
    pub previous: Option<Model>,
}

impl Document {
    /// The project of a description, which has no file yet.
    ///
    /// # Errors
    /// If an input is bad, or the budget is spent first.
    pub fn new(mut description: Description, opened: Opened, budget: &Budget) -> Result<Self, Failure> {
        let issued = IssuedFiles::take(&mut description, false)?;
        let model = opened.model.map_or_else(|| Model::open(&description.model), Ok)?;
        let mut inputs = inputs(model, opened.families.map_or_else(|| load_families(&description.families), Ok)?);
        inputs.requirements = open_requirements(&description.requirements)?;
        inputs.options = description.options.clone();
        inputs.previous = opened.previous;
        issued.give_to(&mut inputs);
        Ok(Self { project: Project::new(inputs, budget)?, description, file: Arc::default() })
    }

    /// The project of a project file, on its own model or on this one.
    ///
    /// # Errors
    /// As for [`Document::new`].
    pub fn open(path: &Path, model: Option<Model>, budget: &Budget) -> Result<Self, Failure> {
        let file = ProjectFile::open(path)?;
        let mut description = file.description().clone();
        let issued = IssuedFiles::take(&mut description, true)?;
        let mut inputs = project_inputs(&file, &description, model)?;
        issued.give_to(&mut inputs);
        Ok(Self { project: Project::new(inputs, budget)?, description, file: Arc::new(Mutex::new(Some(file))) })
    }

    /// The names of its files.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Its project file, if it has been opened from one or saved.
    pub fn path(&self) -> Option<PathBuf> {
        self.file().as_ref().map(|file| file.path().to_owned())
    }

    fn file(&self) -> MutexGuard<'_, Option<ProjectFile>> {
        self.file.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// It with other inputs.
    ///
    /// # Errors
    /// As for [`Document::new`].
    pub fn updated(&self, inputs: Inputs, budget: &Budget) -> Result<Self, Failure> {
        let mut next = self.clone();
        next.project.update(inputs, budget).map(|()| next)
    }

    /// It with these files, which are read anew, and with the same model and decisions.
    ///
    /// # Errors
    /// As for [`Document::new`].
    pub fn with_files(
        &self,
        families: Vec<PathBuf>,
        requirements: Vec<PathBuf>,
        budget: &Budget,
    ) -> Result<Self, Failure> {
        let mut description = self.description.clone();
        (description.families, description.requirements) = (families, requirements);
        let reports = std::mem::take(&mut description.reports);
        let issued = IssuedFiles::take(&mut description, true)?;
        description.reports = reports;
        let mut inputs = self.project.inputs().clone();
        inputs.families = load_families(&description.families)?;
        inputs.requirements = open_requirements(&description.requirements)?;
        issued.give_to(&mut inputs);
        Ok(Self { description, ..self.updated(inputs, budget)? })
    }

    /// It with a new door or window, and that element's GlobalId. The element may be unmet.
    ///
    /// # Errors
    /// If the model has no such wall, or the budget is spent first.
    pub fn with_insertion(
        &self,
        opening: NewOpening,
        mut decision: Decision,
        budget: &Budget,
    ) -> Result<(Self, String), Failure> {
        let mut inputs = self.project.inputs().clone();
        inputs.model.building().check_opening(&opening)?;
        let mut detail = format!("{:?}", decision.values);
        // An earlier one may have been moved away from this place.
        while !self.project.positions(&opening.global_id_with(&detail)).is_empty() {
            detail.push('+');
        }
        let global_id = opening.global_id_with(&detail);
        decision.insertion = Some(opening);
        inputs.decisions.insert(global_id.clone(), decision);
        inputs.newest = Some(global_id.clone());
        Ok((self.updated(inputs, budget)?, global_id))
    }

    /// As [`Project::transition`], with the document that follows.
    ///
    /// # Errors
    /// As for [`Project::transition`].
    pub fn transition(&self, only: Option<&[&str]>, budget: &Budget) -> Result<(Transition, Self), Failure> {
        let transition = self.project.transition(only, budget)?;
        let mut next = Self { project: transition.next.clone(), ..self.clone() };
        // An inserted element is now the model's own. If its decision stayed, the user could never delete it.
        if self.description.output.is_none() {
            let elements = transition.next.elements().iter().filter(|element| !element.is_new());
            let built = elements.filter_map(|element| {
                let mut decision = transition.next.inputs().decisions.get(&element.global_id)?.clone();
                decision.insertion.take()?;
                Some((element.global_id.clone(), Some(decision)))
            });
            next.project.decide(built, budget)?;
        }
        Ok((transition, next))
    }

    /// Writes the outputs that `results` names. Without it, they are those of the project file, which is saved too.
    ///
    /// # Errors
    /// As for [`Project::write`].
    pub fn write(&self, results: Option<Description>, budget: &Budget) -> Result<Configured, Diagnostics> {
        let mut guard = self.file();
        let mut file = guard.clone().filter(|_| results.is_none());
        let mut results = results.unwrap_or_else(|| self.description.clone());
        IssuedFiles::take(&mut results, file.is_some())?;
        if let Some(file) = &mut file {
            file.describe(self.described(), Some(&self.project))?;
        }
        let history = file.as_ref().map(|file| History::path_beside(file.path()));
        let done = threads::run(|| {
            let exporters = exporters(&results, file.as_ref(), false)?;
            let mut store = results.store.as_ref().map(open_store).transpose()?;
            let mut outputs = Outputs::default();
            let own_file = results.output.as_deref().map(Destination::File).unwrap_or_default();
            outputs.model = if results.in_place { Destination::InPlace } else { own_file };
            outputs.exports = exporters.iter().map(|(exporter, path)| (&**exporter, *path)).collect();
            outputs.store = store.as_mut().map(|store| store as &mut dyn Store);
            outputs.project = results.project.as_deref();
            outputs.history = history.as_deref();
            outputs.project_file = file.as_mut();
            self.project.clone().finish(outputs, &|work, done, all| budget.report(work, done, all))
        })?;
        if file.is_some() {
            *guard = file;
        }
        Ok(done)
    }

    fn described(&self) -> Description {
        let mut description = self.description.clone();
        description.options = self.project.inputs().options.clone();
        description.decisions = self.project.inputs().decisions.clone();
        description
    }

    /// Saves the project file. With a `model` that it does not name yet, it becomes the project of that file alone,
    /// which it configures in place.
    ///
    /// # Errors
    /// If an input has no file, `path` is another project, or somebody has changed the file since it was read.
    pub fn save(&self, path: &Path, model: Option<&Path>, output: Option<&Path>) -> Result<Self, Diagnostics> {
        let refusal =
            |cause: &str, hint: &str| Err(Diagnostic::new(cause).in_file(path.display()).with_hint(hint).into());
        let mut description = self.described();
        if let Some(model) = model.filter(|model| !self.concerns(model)) {
            let Description { families, requirements, options, decisions, .. } = description;
            description = Description::default();
            (description.families, description.requirements) = (families, requirements);
            (description.options, description.decisions) = (options, decisions);
            (description.model, description.in_place) = (model.to_owned(), true);
        }
        if let Some(output) = output {
            (description.output, description.in_place) = (Some(output.to_owned()), false);
        }
        if description.model.as_os_str().is_empty() {
            return refusal("the model is only in memory", "name the file that it is saved in");
        }
        let in_files: Vec<_> = load_families(&description.families)?.iter().map(|it| it.name.clone()).collect();
        if !in_files.iter().eq(self.project.families().iter().map(|family| &family.name)) {
            return refusal("a project file names whole files of families", "give the project all families of a file");
        }
        refuse_password(&description, path)?;

        let mut guard = self.file();
        let mut file = match &*guard {
            Some(own) if is_same_file(own.path(), path) => own.clone(),
            _ if path.exists() => {
                return refusal("this is another project, whose decisions would be lost", "choose a new name");
            }
            Some(own) => own.copy(path)?,
            None => ProjectFile::new(path, description.clone())?,
        };
        file.describe(description.clone(), Some(&self.project))?;
        file.save()?;
        if let Some(history) = &self.project.inputs().history {
            history.save(&History::path_beside(path))?;
        }
        *guard = Some(file);
        Ok(Self { description, ..self.clone() })
    }

    /// Whether this is its model's file, or that of its configured model.
    pub fn concerns(&self, model: &Path) -> bool {
        self.description.output.iter().chain([&self.description.model]).any(|own| is_same_file(own, model))
    }
}

fn open_requirements(paths: &[PathBuf]) -> Result<Vec<RequirementFile>, Diagnostic> {
    paths.iter().map(RequirementFile::open).collect()
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    first == second || first.canonicalize().is_ok_and(|real| second.canonicalize().is_ok_and(|other| other == real))
}
