//! The questions that a family answers on its own.

use std::path::PathBuf;
use std::sync::Arc;

use mortise_configurator::{Budget, Checks, Choice, Offer, best, check, conflict, count, options, plan, repairs};
use mortise_formats::ap214::Ap214;
use mortise_formats::schedule::{OrderResults, read_orders};
use mortise_host::json::PlanJson;
use mortise_host::{Exporter, Failure};
use mortise_model::ElementFact;
use pyo3::prelude::*;

use crate::outcomes::{Batch, Variant, assembly_style};
use crate::refusal::Refusal;
use crate::session::Session;
use crate::values::{Pairs, Value, Values, VariableData, read_choices};
use crate::work;

const MOST_REPAIRS: usize = 3;

#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Family(pub(crate) mortise_model::Family);

/// One of the two is there.
type Answer<T> = (Option<T>, Option<Refusal>);

pub(crate) fn variants(offers: Vec<Offer>) -> Vec<Variant> {
    offers.into_iter().map(|offer| Variant { variant: Arc::new(offer.variant), optimal: offer.optimal }).collect()
}

/// All families in a file, or the one that it must hold.
#[pyfunction]
pub(crate) fn load(py: Python<'_>, path: PathBuf, wants_one: bool, name: Option<String>) -> PyResult<Vec<Family>> {
    work::ask(py, move |_| {
        if wants_one {
            return Ok(vec![Family(mortise_suite::load_family(&path, name.as_deref())?)]);
        }
        Ok(mortise_suite::load_families(&[path])?.into_iter().map(Family).collect())
    })
}

#[pyfunction]
pub(crate) fn parse(py: Python<'_>, name: PathBuf, content: &[u8]) -> PyResult<Vec<Family>> {
    let content = content.to_owned();
    work::ask(py, move |_| Ok(mortise_suite::families_from_bytes(name, &content)?.into_iter().map(Family).collect()))
}

impl Family {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        pairs: Pairs,
        question: impl FnOnce(&mortise_model::Family, &[Choice], &Budget) -> Result<Option<T>, mortise_configurator::Error>
        + Send
        + 'static,
    ) -> PyResult<Answer<T>> {
        let family = self.0.clone();
        work::ask(py, move |budget| {
            let choices = read_choices(&family, &pairs)?;
            if let Some(found) = question(&family, &choices, budget)? {
                return Ok((Some(found), None));
            }
            // The "no" is proved, even if no time is left to explain it.
            let reason = conflict(&family, &choices, budget).ok().flatten().unwrap_or_default();
            let repairs = repairs(&family, &[], &choices, MOST_REPAIRS, budget).unwrap_or_default();
            Ok((None, Some(Refusal::new(&family, &reason, &repairs))))
        })
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct BatchOptions {
    settings: Vec<(String, String)>,
    output: Option<PathBuf>,
    assemblies: Option<PathBuf>,
    assembly_style: String,
    store: Option<PathBuf>,
    project: Option<String>,
}

#[pymethods]
impl Family {
    #[getter]
    fn name(&self) -> &str {
        &self.0.name
    }

    #[getter]
    fn title(&self) -> Option<&str> {
        self.0.title.as_deref()
    }

    #[getter]
    fn version(&self) -> Option<&str> {
        self.0.version.as_deref()
    }

    #[getter]
    fn manufacturer(&self) -> Option<&str> {
        self.0.manufacturer.as_deref()
    }

    #[getter]
    fn fits(&self) -> Vec<String> {
        self.0.fits.clone()
    }

    /// The variables that read an element's width and height.
    #[getter]
    fn sizes(&self) -> Vec<String> {
        let each = [ElementFact::Width, ElementFact::Height].into_iter().filter_map(|side| self.0.size_variable(side));
        each.map(|id| self.0.variable(id).name.clone()).collect()
    }

    fn has(&self, name: &str, value: Value) -> bool {
        self.0.lookup_qualified(name).is_ok_and(|id| self.0.variable(id).choose(value.0.as_ref()).is_ok())
    }

    fn variables(&self) -> Vec<VariableData> {
        self.0.variables.iter().map(VariableData::new).collect()
    }

    /// In digits.
    fn count(&self, py: Python<'_>, pairs: Pairs) -> PyResult<Answer<String>> {
        self.ask(py, pairs, |family, choices, budget| Ok(Some(count(family, choices, budget)?.to_string())))
    }

    fn options(&self, py: Python<'_>, pairs: Pairs) -> PyResult<Answer<Vec<(String, Values)>>> {
        self.ask(py, pairs, |family, choices, budget| {
            Ok(options(family, choices, budget)?.map(|options| Values::of_all(family, options)))
        })
    }

    fn best(&self, py: Python<'_>, pairs: Pairs, most: usize) -> PyResult<Answer<Vec<Variant>>> {
        self.ask(py, pairs, move |family, choices, budget| {
            let offers = best(family, choices, most, budget)?;
            Ok((!offers.is_empty()).then(|| variants(offers)))
        })
    }

    /// As JSON.
    fn plan(&self, py: Python<'_>, pairs: Pairs) -> PyResult<Answer<String>> {
        self.ask(py, pairs, |family, choices, budget| {
            Ok(plan(family, choices, None, budget)?
                .map(|planned| serde_json::json!(PlanJson::new(&planned)).to_string()))
        })
    }

    fn session(&self, py: Python<'_>) -> PyResult<Session> {
        let family = self.0.clone();
        work::ask(py, move |budget| Ok(Session::new(mortise_configurator::Session::new(&family, budget)?)))
    }

    /// The message, file and line of each finding.
    fn check(&self, py: Python<'_>) -> PyResult<Vec<(String, String, usize)>> {
        let family = self.0.clone();
        work::ask(py, move |budget| {
            let mut findings = Vec::new();
            check(&family, Checks::default(), budget, |finding| findings.push((finding.place, finding.message)))?;
            findings.extend(mortise_host::nonstandard_provisions(&family));
            findings.sort_by_key(|(place, _)| (place.file.clone(), place.line));
            Ok(findings.into_iter().map(|(place, message)| (message, place.file.to_string(), place.line)).collect())
        })
    }

    fn publish(&self, py: Python<'_>, path: PathBuf, format: Option<String>) -> PyResult<Vec<String>> {
        let family = self.0.clone();
        work::write(py, move |_| {
            let format = format.as_deref().unwrap_or_else(|| mortise_suite::registry::format_of(&path));
            Ok(mortise_host::publish(&family, &*mortise_suite::registry::exporter(format)?, &path)?)
        })
    }

    fn solve_orders(&self, py: Python<'_>, orders: PathBuf, options: BatchOptions) -> PyResult<Batch> {
        let family = self.0.clone();
        work::write(py, move |budget| {
            let results = options.output.as_deref().map(OrderResults::named).transpose()?;
            let assemblies = Ap214::new(assembly_style(&options.assembly_style)?);
            let mut store = options.store.as_ref().map(mortise_suite::open_store).transpose()?;
            let progress = |work: &str, done, all| budget.report(work, done, all);
            let mut job = mortise_host::Batch::new(&family, &orders, read_orders);
            job.exports.extend(results.as_ref().map(|it| it as &dyn Exporter).zip(options.output.as_deref()));
            job.exports.extend(options.assemblies.as_deref().map(|path| (&assemblies as &dyn Exporter, path)));
            job.settings = &options.settings;
            job.store = store.as_mut().map(|it| it as &mut dyn mortise_host::Store);
            job.project = options.project.as_deref();
            job.progress = &progress;
            job.budget = budget.clone();
            job.run()
                .map(Batch::new)
                .map_err(|faults| if budget.is_spent() { Failure::Interrupted } else { faults.into() })
        })
    }
}
