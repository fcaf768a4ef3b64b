//! One visitor's files and decisions, or those of a project file, and every change to them.

use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use axum::http::StatusCode;
use mortise_host::Watched;
use mortise_model::{Diagnostic, Diagnostics};
use mortise_suite::{Budget, Decisions, Model, Project, ProjectFile, RequirementFile, open_project_inputs};
use tempfile::TempDir;

use crate::guard::secret;
use crate::inputs::{Input, Inputs, Kind, check_name};
use crate::lock::locked;
use crate::refusal::{Answer, Refusal};
use crate::state::{Picks, State, updated};
use crate::terms::Terms;

const MOST_PICKS_MIB: usize = 8;
const MOST_FILES: usize = 64;

pub(crate) struct Workspace {
    pub(crate) id: String,
    /// For its uploads.
    pub(crate) folder: TempDir,
    /// The name of its project file.
    pub(crate) saved_as: Option<String>,
    state: Mutex<Arc<State>>,
    /// Held through a change, during which `state` can still be read.
    file: Mutex<Option<ProjectFile>>,
}

/// What a decision has done.
pub(crate) struct Decided {
    pub(crate) state: Arc<State>,
    /// The positions of the elements that have changed.
    pub(crate) changed: Vec<usize>,
}

impl Workspace {
    pub(crate) fn new(state: Arc<State>, file: Option<ProjectFile>, terms: &Terms) -> Result<Self, Diagnostic> {
        let saved_as = file.as_ref().map(|file| file.path().file_name().unwrap_or_default().to_string_lossy().into());
        Ok(Self { id: secret()?, folder: terms.scratch()?, saved_as, state: Mutex::new(state), file: Mutex::new(file) })
    }

    pub(crate) fn of_file(file: ProjectFile, terms: &Terms) -> Result<Self, Diagnostics> {
        Ok(Self::new(Arc::new(state_of(&file, None)?), Some(file), terms)?)
    }

    pub(crate) fn state(&self) -> Arc<State> {
        Arc::clone(&locked(&self.state))
    }

    /// The state, once any edits to the project file, or to the files that it names, have been taken in.
    pub(crate) fn current_state(&self) -> Answer<Arc<State>> {
        if self.saved_as.is_some() {
            self.follow_file(&mut locked(&self.file))?;
        }
        Ok(self.state())
    }

    /// The start of the paths of its uploads, which answers leave out.
    pub(crate) fn prefix(&self) -> String {
        format!("{}{}", self.folder.path().display(), std::path::MAIN_SEPARATOR)
    }

    /// People edit a project file, and export its model again, while it is served. What they wrote counts.
    fn follow_file(&self, file: &mut Option<ProjectFile>) -> Answer<()> {
        let old = self.state();
        let Some(stale) = file.as_mut().filter(|file| !file.is_current() || !old.watched.is_current()) else {
            return Ok(());
        };
        let read = ProjectFile::open(stale.path()).and_then(|new| Ok((state_of(&new, old.project.clone())?, new)));
        let (mut state, new) = read.map_err(|faults| {
            let heading = "The project's files have been changed, and nothing is saved until they can be read again.";
            Refusal::because(StatusCode::CONFLICT, [vec![heading.to_owned()], Refusal::from(faults).reasons].concat())
        })?;
        state.revision = old.revision + 1;
        *locked(&self.state) = Arc::new(state);
        *stale = new;
        Ok(())
    }

    /// Elements that are not named stay, whichever tab has picked them. Nothing changes unless `accept` agrees and
    /// the project file, if there is one, has been saved.
    pub(crate) fn decide(
        &self,
        picks: &Picks,
        budget: &Budget,
        accept: impl FnOnce(&State) -> Answer<()>,
    ) -> Answer<Decided> {
        let mut file = locked(&self.file);
        self.follow_file(&mut file)?;
        let mut state = self.state().next();
        if file.is_some() {
            state.check_elements(picks)?;
        }
        let changed = state.decide(picks, budget)?;
        if size_of_decisions(state.decisions()) > MOST_PICKS_MIB << 20 {
            return Err(Refusal::invalid(format!("a project's picks may have at most {MOST_PICKS_MIB} MiB")));
        }
        accept(&state)?;
        if let Some(file) = file.as_mut() {
            save(file, &state)
                .map_err(|faults| Refusal::because(StatusCode::CONFLICT, Refusal::from(faults).reasons))?;
        }
        let state = Arc::new(state);
        *locked(&self.state) = Arc::clone(&state);
        Ok(Decided { state, changed })
    }

    /// A file with faults stays and shows them, since the next file may be what it lacks.
    fn change_files(&self, terms: &Terms, change: impl FnOnce(&mut State) -> Answer<()>) -> Answer<()> {
        if let Some(name) = &self.saved_as {
            let reason = format!("the files of this project are those that {name} names; edit it, and reload the page");
            return Err(Refusal::invalid(reason));
        }
        let _alone = locked(&self.file);
        let uploads = |state: &State| -> Vec<PathBuf> {
            state.inputs.0.iter().filter(|it| it.is_uploaded).map(|it| it.path.clone()).collect()
        };
        let mut state = self.state().next();
        let before = uploads(&state);
        change(&mut state)?;
        let after = uploads(&state);
        before.iter().filter(|path| !after.contains(path)).for_each(|path| _ = std::fs::remove_file(path));
        if let Err(failure) = state.reopen(terms) {
            state.faults = Refusal::from(failure).reasons;
        }
        *locked(&self.state) = Arc::new(state);
        Ok(())
    }

    pub(crate) fn upload(&self, name: &str, content: &[u8], terms: &Terms) -> Answer<()> {
        check_name(name)?;
        self.change_files(terms, |state| {
            if let Some(family) = state.inputs.served_with_table(name, &terms.formats) {
                return Err(Refusal::invalid(format!(
                    "{name} is a table of {family}; open that family's own file first"
                )));
            }
            if state.inputs.0.iter().filter(|it| it.name != name).count() >= MOST_FILES {
                return Err(Refusal::invalid(format!("a project has at most {MOST_FILES} files")));
            }
            let path = self.folder.path().join(name);
            let mut input = Input::uploaded(&path, &terms.formats);
            // These are named as the user named them. Work on a model is not given up for a file that is none.
            match input.kind {
                Kind::Model => input.model = Some(Model::from_bytes(name, content.to_vec())?),
                Kind::Requirements => input.requirements = Some(RequirementFile::from_bytes(name, content)),
                Kind::Family | Kind::Design => {}
            }
            let mut staged = tempfile::NamedTempFile::new_in(self.folder.path())?;
            staged.write_all(content)?;
            staged.persist(&path).map_err(|fault| fault.error)?;
            state.inputs.add(input, &terms.formats);
            Ok(())
        })
    }

    pub(crate) fn remove(&self, name: &str, terms: &Terms) -> Answer<()> {
        self.change_files(terms, |state| {
            let at = state.inputs.0.iter().position(|input| input.name == name);
            let gone = state.inputs.0.remove(at.ok_or_else(|| Refusal::invalid(format!("{name:?} is not open")))?);
            if gone.is_uploaded {
                std::fs::remove_file(&gone.path)?;
                state.inputs.refresh(&gone.path, &terms.formats);
            }
            Ok(())
        })
    }
}

fn state_of(file: &ProjectFile, earlier: Option<Project>) -> Result<State, Diagnostics> {
    let (description, mut watched) = (file.description(), Watched::default());
    let named = description.families.iter().chain(&description.requirements).chain([&description.model]);
    named.for_each(|path| watched.add(path));
    let inputs = open_project_inputs(file, description)?;
    inputs.families.iter().flat_map(|family| family.files()).for_each(|table| watched.add(table));
    let files = Inputs::given(Some(&inputs.model), &inputs.families, &inputs.requirements, None);
    let mut state = State::new(files, Some(updated(earlier, inputs)?));
    state.watched = watched;
    Ok(state)
}

fn save(file: &mut ProjectFile, state: &State) -> Result<(), Diagnostics> {
    // After a failure the file in memory must not have what the one on disk lacks.
    let mut next = file.clone();
    let mut description = next.description().clone();
    description.decisions = state.decisions().clone();
    if description != *file.description() {
        next.describe(description, state.project.as_ref())?;
        next.save()?;
        *file = next;
    }
    Ok(())
}

/// About as many bytes as their JSON has.
fn size_of_decisions(decisions: &Decisions) -> usize {
    const PUNCTUATION: usize = 6;
    let values = decisions.values().flat_map(|decision| &decision.values);
    let values = values.map(|(name, value)| name.len() + value.as_ref().map_or(0, |it| it.to_string().len()));
    decisions.keys().map(String::len).chain(values).map(|length| length + PUNCTUATION).sum()
}
