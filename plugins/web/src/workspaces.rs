//! The workspaces of all visitors. The API calls each a project.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use mortise_host::DesignFile;
use mortise_model::{Diagnostic, Diagnostics};
use mortise_suite::{Budget, Model, ProjectFile, RequirementFile};

use crate::inputs::Inputs;
use crate::lock::locked;
use crate::refusal::{Answer, Refusal};
use crate::state::State;
use crate::terms::Terms;
use crate::workspace::Workspace;
use crate::{Formats, Setup};

const MOST_PROJECTS: usize = 200;
/// When there is no room, a workspace that has not been used for this long gives way.
const IDLE: Duration = Duration::from_secs(30 * 60);
const MOST_UPLOADED_GIB: u64 = 4;

pub(crate) struct Workspaces {
    pub(crate) terms: Terms,
    start: Start,
    open: Mutex<HashMap<String, (Arc<Workspace>, Instant)>>,
}

/// What a new visitor gets.
enum Start {
    /// A workspace of their own, which begins with this.
    Own(Arc<State>),
    /// The one workspace of a project file.
    Shared(Arc<Workspace>),
}

impl Workspaces {
    pub(crate) fn new(setup: Setup, formats: Formats) -> Result<Self, Diagnostics> {
        let terms = Terms::new(formats, setup.time_limit)?;
        setup.design.as_deref().map(DesignFile::open).transpose()?;
        let start = match &setup.project_file {
            Some(path) if setup.model.is_some() || !setup.families.is_empty() || !setup.requirements.is_empty() => {
                let fault = Diagnostic::new("a project is served with the files that it names, and no others");
                return Err(fault.in_file(path.display()).with_hint("add the others to it").into());
            }
            Some(path) => Start::Shared(Arc::new(Workspace::of_file(ProjectFile::open(path)?, &terms)?)),
            None => Start::Own(Arc::new(first_state(&setup, &terms)?)),
        };
        Ok(Self { terms, start, open: Mutex::default() })
    }

    pub(crate) fn create(&self) -> Answer<Arc<Workspace>> {
        let first = match &self.start {
            Start::Own(first) => first,
            Start::Shared(workspace) => return Ok(Arc::clone(workspace)),
        };
        let mut open = locked(&self.open);
        if open.len() >= MOST_PROJECTS {
            let oldest = open.iter().min_by_key(|(_, (_, used))| *used).filter(|(_, (_, used))| used.elapsed() > IDLE);
            let reason = format!("{MOST_PROJECTS} projects are in use, which is the most; try again later");
            let id = oldest.map(|(id, _)| id.clone()).ok_or(Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason))?;
            open.remove(&id);
        }
        let workspace = Arc::new(Workspace::new(Arc::clone(first), None, &self.terms)?);
        open.insert(workspace.id.clone(), (Arc::clone(&workspace), Instant::now()));
        Ok(workspace)
    }

    pub(crate) fn get(&self, id: &str) -> Answer<Arc<Workspace>> {
        if let Start::Shared(workspace) = &self.start
            && workspace.id == id
        {
            return Ok(Arc::clone(workspace));
        }
        let mut open = locked(&self.open);
        let missing = || Refusal::new(StatusCode::NOT_FOUND, "this project has ended; reload the page for a new one");
        let (workspace, used) = open.get_mut(id).ok_or_else(missing)?;
        *used = Instant::now();
        Ok(Arc::clone(workspace))
    }

    pub(crate) fn close(&self, id: &str) {
        locked(&self.open).remove(id);
    }

    pub(crate) fn check_room(&self, bytes: usize) -> Answer<()> {
        let folders: Vec<_> = locked(&self.open).values().map(|(it, _)| it.folder.path().to_owned()).collect();
        let files = folders.iter().flat_map(std::fs::read_dir).flatten().flatten();
        let used: u64 = files.flat_map(|file| file.metadata()).map(|file| file.len()).sum();
        if used + bytes as u64 > MOST_UPLOADED_GIB << 30 {
            let reason = format!("the server keeps at most {MOST_UPLOADED_GIB} GiB of uploads; close some files first");
            return Err(Refusal::new(StatusCode::INSUFFICIENT_STORAGE, reason));
        }
        Ok(())
    }

    pub(crate) fn remove_files(&self) {
        // The program is ending, and has nobody to tell.
        let _removed = std::fs::remove_dir_all(self.terms.root.path());
    }
}

fn first_state(setup: &Setup, terms: &Terms) -> Result<State, Diagnostics> {
    let model = setup.model.as_ref().map(Model::open).transpose()?;
    let requirements = setup.requirements.iter().map(RequirementFile::open).collect::<Result<Vec<_>, _>>()?;
    let inputs = Inputs::given(model.as_ref(), &setup.families, &requirements, setup.design.as_deref());
    let mut state = State::new(inputs, None);
    state.reopen(terms)?;
    if setup.configured {
        let all = state.project.iter().flat_map(|project| project.elements());
        let picks = all.map(|element| (element.global_id.clone(), Some(Default::default()))).collect();
        state.decide(&picks, &Budget::unlimited())?;
    }
    Ok(state)
}
