//! The store's questions and exports. Answers are the JSON of `mortise store`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use mortise_host::json::Object;
use mortise_host::{ExportOptions, Failure, Scope, State};
use mortise_model::Diagnostic;
use mortise_store::{Database, Listing};
use mortise_suite::{Budget, open_store};
use pyo3::prelude::*;
use serde_json::json;

use crate::family::Family;
use crate::work;

/// It is opened for each call, so that it holds no lock and no connection in between.
#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Store(PathBuf);

fn state(name: &str) -> Result<State, Diagnostic> {
    name.parse().map_err(|hint| Diagnostic::new(format!("there is no state {name:?}")).with_hint(hint))
}

impl Store {
    fn listing(
        &self,
        py: Python<'_>,
        ask: impl FnOnce(&mut Database, &Budget) -> Result<Listing, Failure> + Send + 'static,
    ) -> PyResult<String> {
        let location = self.0.clone();
        work::write(py, move |budget| Ok(json!(ask(&mut open_store(location)?, budget)?).to_string()))
    }
}

#[pymethods]
impl Store {
    #[new]
    fn new(location: PathBuf) -> Self {
        Self(location)
    }

    fn add(&self, py: Python<'_>, families: Vec<PyRef<'_, Family>>) -> PyResult<String> {
        let families: Vec<_> = families.iter().map(|family| family.0.clone()).collect();
        self.listing(py, move |store, _| Ok(store.add_families(&families)?))
    }

    fn list(&self, py: Python<'_>, what: String, project: Option<String>) -> PyResult<String> {
        self.listing(py, move |store, _| Ok(store.list(&what, project.as_deref())?))
    }

    fn show(&self, py: Python<'_>, what: String, key: String) -> PyResult<String> {
        let location = self.0.clone();
        work::ask(py, move |_| {
            let listings = open_store(location)?.show(&what, &key)?;
            Ok(json!(listings.iter().map(|listing| (listing.name, listing)).collect::<Object<_, _>>()).to_string())
        })
    }

    fn advance(&self, py: Python<'_>, numbers: Vec<String>, run: Option<i64>, to: String) -> PyResult<String> {
        self.listing(py, move |store, _| Ok(store.advance(&numbers, run, state(&to)?)?))
    }

    fn compare(&self, py: Python<'_>, old: i64, new: i64) -> PyResult<String> {
        self.listing(py, move |store, _| Ok(store.compare(old, new)?))
    }

    fn where_used(&self, py: Python<'_>, name: Option<String>, value: String, history: bool) -> PyResult<String> {
        self.listing(py, move |store, _| Ok(mortise_suite::where_used(store, name.as_deref(), &value, history)?))
    }

    fn impact(&self, py: Python<'_>, family: PyRef<'_, Family>) -> PyResult<String> {
        let family = family.0.clone();
        self.listing(py, move |store, budget| Ok(Listing::of_impacts(&mortise_host::impacts(store, &family, budget)?)))
    }

    /// `scope` is the project, the state, and whether only changes are wanted. Returns the number of products, the
    /// files and the notes.
    fn export(
        &self,
        py: Python<'_>,
        to: String,
        folder: PathBuf,
        scope: (Option<String>, Option<String>, bool),
        options: BTreeMap<String, String>,
    ) -> PyResult<(usize, Vec<String>, Vec<String>)> {
        let (location, (project, in_state, only_changes)) = (self.0.clone(), scope);
        work::write(py, move |_| {
            let exporter = mortise_suite::registry::catalogue_exporter(&to)?;
            let mut scope = Scope::default();
            scope.project = project;
            scope.state = in_state.as_deref().map(state).transpose()?;
            scope.changed_since_export_to = only_changes.then_some(to);
            let done =
                mortise_host::export(&mut open_store(location)?, &scope, &*exporter, &ExportOptions(options), &folder)?;
            Ok((done.products, done.files, done.notes))
        })
    }
}
