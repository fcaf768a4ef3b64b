//! One visitor's files and project at one moment.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use axum::body::Bytes;
use mortise_host::{Watched, json};
use mortise_suite::{Budget, Configured, Decision, Decisions, Failure, Outputs, Project};
use serde_json::Value;
use tempfile::TempDir;

use crate::inputs::{Inputs, Kind};
use crate::refusal::{Answer, Refusal};
use crate::terms::Terms;

/// By GlobalId, the values for an element, or `None` to leave it untouched.
pub(crate) type Picks = BTreeMap<String, Option<BTreeMap<String, Value>>>;

/// Requests that began with it keep it, whatever others change.
#[derive(Clone, Default)]
pub(crate) struct State {
    pub(crate) inputs: Inputs,
    /// `None` without a model, or if its files have `faults`.
    pub(crate) project: Option<Project>,
    pub(crate) faults: Vec<String>,
    /// The decisions while there is no project to hold them.
    parked: Decisions,
    /// The files that a project file names.
    pub(crate) watched: Watched,
    /// Counts the changes.
    pub(crate) revision: u64,
    /// Made when it is first needed, since that takes far longer than a decision.
    written: Arc<OnceLock<Answer<Written>>>,
}

/// The configured model on disk.
pub(crate) struct Written {
    pub(crate) done: Configured,
    pub(crate) model: PathBuf,
    pub(crate) meshes: OnceLock<Answer<Bytes>>,
    _folder: TempDir,
}

impl State {
    pub(crate) fn new(inputs: Inputs, project: Option<Project>) -> Self {
        Self { inputs, project, ..Self::default() }
    }

    /// A copy to make the next revision of.
    pub(crate) fn next(&self) -> Self {
        Self { revision: self.revision + 1, written: Arc::default(), ..self.clone() }
    }

    pub(crate) fn decisions(&self) -> &Decisions {
        self.project.as_ref().map_or(&self.parked, |project| &project.inputs().decisions)
    }

    pub(crate) fn building(&self) -> Answer<&Project> {
        self.project.as_ref().ok_or_else(|| Refusal::invalid("there is no building; open a model first"))
    }

    /// Makes the project anew from the open files. If that fails, there is none, and the decisions wait for the next.
    pub(crate) fn reopen(&mut self, terms: &Terms) -> Result<(), Failure> {
        self.parked = self.decisions().clone();
        self.faults.clear();
        let earlier = self.project.take();
        let Some(model) = self.inputs.of_kind(Kind::Model).find_map(|input| input.model.clone()) else { return Ok(()) };
        let readers = terms.formats.readers;
        let mut inputs = mortise_suite::Inputs::new(model, self.inputs.fitting());
        inputs.requirements =
            self.inputs.of_kind(Kind::Requirements).filter_map(|it| it.requirements.clone()).collect();
        inputs.readers = Arc::new(move |_| readers());
        inputs.options.only_decided = true;
        inputs.options.time_limit = terms.time_limit;
        inputs.decisions = self.parked.clone();
        self.project = Some(updated(earlier, inputs)?);
        self.parked.clear();
        Ok(())
    }

    /// A decision whose element is gone may still be changed, but no new one is made for an unknown element.
    pub(crate) fn check_elements(&self, picks: &Picks) -> Answer<()> {
        let project = self.building()?;
        match picks.keys().find(|id| project.positions(id).is_empty() && !self.decisions().contains_key(*id)) {
            Some(id) => Err(Refusal::invalid(format!("no family fits an element {id:?}"))),
            None => Ok(()),
        }
    }

    /// Returns the positions of the elements that have changed.
    pub(crate) fn decide(&mut self, picks: &Picks, budget: &Budget) -> Result<Vec<usize>, Failure> {
        let only_decided = self.project.as_ref().is_none_or(|project| project.inputs().options.only_decided);
        let mut changes = Vec::new();
        for (id, values) in picks {
            // The page sends only values, and the rest of a decision stays.
            let mut decision = self.decisions().get(id).cloned().unwrap_or_default();
            decision.values.clear();
            decision.excluded = false;
            for (name, value) in values.iter().flatten() {
                decision.values.insert(name.clone(), json::datum(value)?);
            }
            let decision = match values {
                _ if only_decided => values.is_some().then_some(decision),
                // All elements of a project file are configured unless the user says otherwise.
                Some(_) => (decision != Decision::default()).then_some(decision),
                None => {
                    decision = self.decisions().get(id).cloned().unwrap_or_default();
                    decision.excluded = true;
                    Some(decision)
                }
            };
            changes.push((id.clone(), decision));
        }
        if let Some(project) = &mut self.project {
            return project.decide(changes, budget);
        }
        for (id, decision) in changes {
            match decision {
                Some(decision) => self.parked.insert(id, decision),
                None => self.parked.remove(&id),
            };
        }
        Ok(Vec::new())
    }

    pub(crate) fn written(&self, terms: &Terms) -> Answer<&Written> {
        let written = self.written.get_or_init(|| {
            let folder = terms.scratch()?;
            let model = folder.path().join("configured.ifc");
            let done = self.building()?.write(Outputs::model(&model))?;
            Ok(Written { done, model, meshes: OnceLock::new(), _folder: folder })
        });
        written.as_ref().map_err(Refusal::clone)
    }
}

/// The project of `inputs`, which knows what an earlier one has solved.
pub(crate) fn updated(earlier: Option<Project>, inputs: mortise_suite::Inputs) -> Result<Project, Failure> {
    match earlier {
        Some(mut project) => project.update(inputs, &Budget::unlimited()).map(|()| project),
        None => Project::new(inputs, &Budget::unlimited()),
    }
}
