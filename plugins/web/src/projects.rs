//! Each visitor's own files and picks.

use std::collections::{BTreeMap, HashMap};
use std::io::Write;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use axum::http::StatusCode;
use mortise_host::DesignFile;
use mortise_model::{Diagnostic, Diagnostics};
use tempfile::TempDir;

use crate::guard::secret;
use crate::inputs::{Input, Inputs, Kind, check_name};
use crate::job::{Settings, State};
use crate::lock::locked;
use crate::refusal::{Answer, Refusal};
use crate::terms::Terms;
use crate::{Formats, Setup};

const MOST_PROJECTS: usize = 200;
/// When there is no room, a project that has not been used for this long gives way.
const IDLE: Duration = Duration::from_secs(30 * 60);
const MOST_PICKS_MIB: usize = 8;
const MOST_FILES: usize = 64;
const MOST_UPLOADED_GIB: u64 = 4;

pub(crate) struct Projects {
    pub(crate) terms: Terms,
    first: Arc<State>,
    open: Mutex<HashMap<String, (Arc<Project>, Instant)>>,
}

pub(crate) struct Project {
    pub(crate) id: String,
    folder: TempDir,
    state: Mutex<Arc<State>>,
    /// Held through a change, during which `state` can still be read.
    changing: Mutex<()>,
}

impl Projects {
    pub(crate) fn new(setup: Setup, formats: Formats) -> Result<Self, Diagnostics> {
        let terms = Terms::new(formats, setup.time_limit)?;
        setup.design.as_deref().map(DesignFile::open).transpose()?;
        let mut first = State { inputs: Inputs::of(&setup), ..State::default() };
        first.configure(&terms)?;
        if setup.configured {
            first.pick_all();
            first.configure(&terms)?;
        }
        Ok(Self { terms, first: Arc::new(first), open: Mutex::default() })
    }

    pub(crate) fn create(&self) -> Answer<Arc<Project>> {
        let mut open = locked(&self.open);
        if open.len() >= MOST_PROJECTS {
            let oldest = open.iter().min_by_key(|(_, (_, used))| *used).filter(|(_, (_, used))| used.elapsed() > IDLE);
            let reason = format!("{MOST_PROJECTS} projects are in use, which is the most; try again later");
            let id = oldest.map(|(id, _)| id.clone()).ok_or(Refusal::new(StatusCode::SERVICE_UNAVAILABLE, reason))?;
            open.remove(&id);
        }
        let (id, folder, state) = (secret()?, self.terms.scratch()?, Mutex::new(Arc::clone(&self.first)));
        let project = Arc::new(Project { id: id.clone(), folder, state, changing: Mutex::default() });
        open.insert(id, (Arc::clone(&project), Instant::now()));
        Ok(project)
    }

    pub(crate) fn get(&self, id: &str) -> Answer<Arc<Project>> {
        let mut open = locked(&self.open);
        let missing = || Refusal::new(StatusCode::NOT_FOUND, "this project has ended; reload the page for a new one");
        let (project, used) = open.get_mut(id).ok_or_else(missing)?;
        *used = Instant::now();
        Ok(Arc::clone(project))
    }

    pub(crate) fn close(&self, id: &str) {
        locked(&self.open).remove(id);
    }

    pub(crate) fn check_room(&self, bytes: usize) -> Answer<()> {
        let projects: Vec<_> =
            locked(&self.open).values().map(|(project, _)| project.folder.path().to_owned()).collect();
        let files = projects.iter().flat_map(std::fs::read_dir).flatten().flatten();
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

impl Project {
    pub(crate) fn state(&self) -> Arc<State> {
        Arc::clone(&locked(&self.state))
    }

    /// The start of the paths of its uploads, which answers leave out.
    pub(crate) fn prefix(&self) -> String {
        format!("{}{}", self.folder.path().display(), std::path::MAIN_SEPARATOR)
    }

    fn change(&self, change: impl FnOnce(&mut State) -> Answer<()>) -> Answer<()> {
        let _alone = locked(&self.changing);
        let mut state = State::clone(&self.state());
        change(&mut state)?;
        *locked(&self.state) = Arc::new(state);
        Ok(())
    }

    /// A file with faults stays and shows them, since the next file may be what it lacks.
    fn change_files(&self, terms: &Terms, change: impl FnOnce(&mut State) -> Answer<()>) -> Answer<()> {
        self.change(|state| {
            let uploads = |state: &State| -> Vec<PathBuf> {
                state.inputs.0.iter().filter(|it| it.is_uploaded).map(|it| it.path.clone()).collect()
            };
            let before = uploads(state);
            change(state)?;
            let after = uploads(state);
            before.iter().filter(|path| !after.contains(path)).for_each(|path| _ = std::fs::remove_file(path));
            if let Err(faults) = state.configure(terms) {
                (state.result, state.faults) = (None, Refusal::from(faults).reasons);
            }
            Ok(())
        })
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
            let (path, mut staged) =
                (self.folder.path().join(name), tempfile::NamedTempFile::new_in(self.folder.path())?);
            staged.write_all(content)?;
            let input = Input::uploaded(&path, &terms.formats);
            // Work on a model is not given up for a file that is none.
            if input.kind == Kind::Model {
                let bytes = mortise_host::read_model(staged.path())
                    .map_err(|fault| Diagnostic::new(fault.message()).in_file(name))?;
                mortise_ifc_bridge::Building::read(bytes, name)?;
            }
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

    /// `None` leaves an element untouched. Those that are not named stay, whichever tab has picked them.
    pub(crate) fn configure(&self, picks: BTreeMap<String, Option<Settings>>, terms: &Terms) -> Answer<()> {
        self.change(|state| {
            for (id, settings) in picks {
                match settings {
                    Some(settings) => state.picks.insert(id, settings),
                    None => state.picks.remove(&id),
                };
            }
            if serde_json::json!(state.picks).to_string().len() > MOST_PICKS_MIB << 20 {
                return Err(Refusal::invalid(format!("a project's picks may have at most {MOST_PICKS_MIB} MiB")));
            }
            Ok(state.configure(terms)?)
        })
    }
}
