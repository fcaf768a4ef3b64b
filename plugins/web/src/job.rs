//! A project's building, configured by the job of `mortise configure`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use mortise_host::{Configure, Configured, Exporter, Store, json};
use mortise_model::{Datum, Diagnostics, Family};
use serde_json::Value;
use tempfile::TempDir;

use crate::inputs::{Inputs, Kind};
use crate::terms::Terms;

/// What the user has set for one element.
pub(crate) type Settings = BTreeMap<String, Value>;

/// A project at one moment. Requests that began with it keep it, whatever others change.
#[derive(Clone, Default)]
pub(crate) struct State {
    pub(crate) inputs: Inputs,
    /// The elements to configure, by GlobalId.
    pub(crate) picks: BTreeMap<String, Settings>,
    /// `None` without a model, or if there are `faults`.
    pub(crate) result: Option<Arc<Built>>,
    pub(crate) faults: Vec<String>,
}

pub(crate) struct Built {
    pub(crate) done: Configured,
    pub(crate) model: PathBuf,
    pub(crate) meshes: std::sync::OnceLock<crate::refusal::Answer<axum::body::Bytes>>,
    _folder: TempDir,
}

/// What a run writes beside the model.
#[derive(Default)]
pub(crate) struct Outputs<'a> {
    pub(crate) export: Option<(&'a dyn Exporter, &'a Path)>,
    pub(crate) store: Option<&'a mut dyn Store>,
}

impl State {
    pub(crate) fn model(&self) -> Option<&Path> {
        self.inputs.of_kind(Kind::Model).next().map(|input| &*input.path)
    }

    /// Each run starts from the model as it was opened, so that the result depends on the picks alone.
    pub(crate) fn run(&self, terms: &Terms, outputs: Outputs<'_>) -> Result<Option<Built>, Diagnostics> {
        let Some(model) = self.model() else { return Ok(None) };
        let (families, mut only, mut unused) = (self.inputs.fitting(), BTreeMap::new(), BTreeSet::new());
        for (id, values) in &self.picks {
            let own: &mut Vec<_> = only.entry(id.clone()).or_default();
            for (name, value) in values {
                let value = json::datum(value)?.map_or("none".to_owned(), |it| it.to_string());
                // The pick stays, for when its family is opened again.
                if families.iter().any(|family| offers(family, name, &value)) {
                    own.push((name.clone(), value));
                } else {
                    unused.insert(format!("your choice {name} = {value} is not used, since no open family has it"));
                }
            }
        }
        let folder = terms.scratch()?;
        let (output, readers) = (folder.path().join("configured.ifc"), (terms.formats.readers)());
        let requirements: Vec<_> = self.inputs.of_kind(Kind::Requirements).map(|input| input.path.clone()).collect();
        let mut job = Configure::new(model, families, &output);
        (job.requirements, job.readers, job.only) = (&requirements, &readers, Some(&only));
        (job.exports, job.time_limit) = (outputs.export.into_iter().collect(), terms.time_limit);
        job.store = outputs.store.map(|store| store as &mut dyn Store);
        let mut done = job.run()?;
        done.notes.extend(unused);
        Ok(Some(Built { done, model: output, meshes: Default::default(), _folder: folder }))
    }

    pub(crate) fn configure(&mut self, terms: &Terms) -> Result<(), Diagnostics> {
        (self.result, self.faults) = (self.run(terms, Outputs::default())?.map(Arc::new), Vec::new());
        Ok(())
    }

    /// Picks every element that is not picked yet.
    pub(crate) fn pick_all(&mut self) {
        for outcome in self.result.iter().flat_map(|built| &built.done.run.elements) {
            self.picks.entry(outcome.global_id.clone()).or_default();
        }
    }
}

fn offers(family: &Family, name: &str, value: &str) -> bool {
    let (id, value) = (family.lookup_qualified(name).ok(), Datum::text(value));
    id.is_some_and(|id| family.variable(id).is_absent_by(&value) || family.interpret(id, &value, "").is_ok())
}
