//! Configuring one product step by step.

use std::sync::{Arc, Mutex};

use mortise_configurator::{Budget, Choice, Standing, Step};
use mortise_host::Failure;
use mortise_model::VarId;
use pyo3::prelude::*;

use crate::refusal::Refusal;
use crate::values::{Pairs, Value, Values, pairs_of, read_choices};
use crate::work::{self, lock};

const MOST_REPAIRS: usize = 3;

type Engine = mortise_configurator::Session;

/// The new options of the variables that a step has changed, or why it was refused.
type Stepped = (Option<Vec<(String, Values)>>, Option<Refusal>);

#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Session(Arc<Mutex<Engine>>);

impl Session {
    pub(crate) fn new(engine: Engine) -> Self {
        Self(Arc::new(Mutex::new(engine)))
    }

    fn with<T: Send + 'static>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Engine, &Budget) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let engine = Arc::clone(&self.0);
        work::write(py, move |budget| work(&mut lock(&engine), budget))
    }
}

fn options(engine: &Engine, ids: impl IntoIterator<Item = VarId>) -> Vec<(String, Values)> {
    let each = ids.into_iter().map(|id| (engine.family().variable(id), engine.options(id)));
    each.map(|(variable, options)| (variable.name.clone(), Values::new(variable, &options))).collect()
}

fn stepped(engine: &Engine, step: Step, repairs: &[Vec<Choice>]) -> Stepped {
    match step {
        Step::Taken(changed) => (Some(options(engine, changed)), None),
        Step::Refused(reason) => (None, Some(Refusal::new(engine.family(), &reason, repairs))),
    }
}

#[pymethods]
impl Session {
    fn choices(&self, py: Python<'_>) -> PyResult<Pairs> {
        self.with(py, |engine, _| Ok(pairs_of(engine.family(), engine.choices())))
    }

    fn options(&self, py: Python<'_>) -> PyResult<Vec<(String, Values)>> {
        self.with(py, |engine, _| Ok(options(engine, engine.family().variable_ids())))
    }

    /// Takes all of `pairs` or none, in place of the earlier choices of their variables and of those that are `withdrawn`.
    fn choose(&self, py: Python<'_>, pairs: Pairs, withdrawn: Vec<String>) -> PyResult<Stepped> {
        self.with(py, move |engine, budget| {
            let family = engine.family().clone();
            let new = read_choices(&family, &pairs)?;
            let mut freed = withdrawn.iter().map(|name| family.lookup(name)).collect::<Result<Vec<_>, _>>()?;
            freed.extend(new.iter().map(|choice| choice.variable));
            let kept: Vec<_> = engine.choices().iter().copied().filter(|it| !freed.contains(&it.variable)).collect();
            let step = engine.replace(&[&kept[..], &new].concat(), budget)?;
            let repairs = match step {
                Step::Taken(_) => Vec::new(),
                Step::Refused(_) => {
                    mortise_configurator::repairs(&family, &new, &kept, MOST_REPAIRS, budget).unwrap_or_default()
                }
            };
            Ok(stepped(engine, step, &repairs))
        })
    }

    fn add_piece(&self, py: Python<'_>, part: String) -> PyResult<Stepped> {
        self.with(py, move |engine, budget| {
            Ok(engine.add_piece(&part, budget).map(|step| stepped(engine, step, &[]))?)
        })
    }

    fn remove_piece(&self, py: Python<'_>, part: String, piece: Option<usize>) -> PyResult<Stepped> {
        self.with(py, move |engine, budget| {
            Ok(engine.remove_piece(&part, piece, budget).map(|step| stepped(engine, step, &[]))?)
        })
    }

    fn count(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |engine, budget| Ok(engine.count(budget)?.to_string()))
    }

    fn why(&self, py: Python<'_>, name: String, value: Value) -> PyResult<(&'static str, Vec<String>)> {
        self.with(py, move |engine, budget| {
            let family = engine.family();
            Ok(match engine.why(Choice::read(family, &name, value.0.as_ref())?, budget)? {
                Standing::Open => ("open", Vec::new()),
                Standing::Excluded(reason) => ("excluded", reason.lines(family)),
                Standing::Forced(reason) => ("forced", reason.lines(family)),
            })
        })
    }
}
