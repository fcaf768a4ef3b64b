//! Models and projects. A project here never changes: each call returns the next one.

use std::path::PathBuf;
use std::time::Duration;

use mortise_configurator::Choice;
use mortise_host::Field;
use mortise_model::{Datum, Diagnostic, Selector, Unit};
use mortise_suite::document::{Document, Opened};
use mortise_suite::{Decision, Description, Failure, NewOpening, Options};
use pyo3::prelude::*;

use crate::changes::Changes;
use crate::family::Family;
use crate::outcomes::{self, Element, Run};
use crate::values::{Pairs, Value, Values, pairs_of};
use crate::work;

#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Model(mortise_suite::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, name: PathBuf, content: Option<&[u8]>) -> PyResult<Self> {
        let content = content.map(<[u8]>::to_vec);
        work::ask(py, move |budget| {
            budget.report("Reading the model", 0, 0);
            Ok(Self(match content {
                Some(content) => mortise_suite::Model::from_bytes(name, content)?,
                None => mortise_suite::Model::open(name)?,
            }))
        })
    }

    fn is_configured(&self, py: Python<'_>) -> PyResult<bool> {
        let model = self.0.clone();
        work::ask(py, move |_| Ok(!model.building().ledger().is_empty()))
    }

    /// As JSON.
    fn audit(&self, py: Python<'_>, files: Vec<PathBuf>) -> PyResult<String> {
        let model = self.0.clone();
        work::ask(py, move |_| Ok(mortise_host::json::audit(&mortise_host::audit_model(&model, &files)?).to_string()))
    }
}

#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Project(Document);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    model_file: Option<PathBuf>,
    family_files: Vec<PathBuf>,
    requirements: Vec<PathBuf>,
    settings: Vec<(String, String)>,
    select: Option<String>,
    afresh: bool,
    resize_openings: bool,
    time_limit: Duration,
    code_page: Option<String>,
    mark: Option<String>,
    columns: Vec<String>,
}

impl Settings {
    fn description(self) -> Result<Description, Failure> {
        let mut options = Options::default();
        options.select = self.select.map(|text| Selector::parse(&text, "the selection")).transpose()?;
        options.settings = self.settings;
        options.afresh = self.afresh;
        options.resize_openings = self.resize_openings;
        options.time_limit = self.time_limit;
        options.code_page = self.code_page;
        options.mark = self.mark;
        options.columns = self.columns;
        let mut description = Description::default();
        description.model = self.model_file.unwrap_or_default();
        description.families = self.family_files;
        description.requirements = self.requirements;
        description.options = options;
        Ok(description)
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Results {
    output: Option<PathBuf>,
    reports: Vec<PathBuf>,
    tenders: Vec<PathBuf>,
    issues: Option<PathBuf>,
    step: Option<PathBuf>,
    assemblies: Option<PathBuf>,
    assembly_style: String,
    store: Option<PathBuf>,
    project: Option<String>,
}

impl Results {
    fn description(self) -> Description {
        let mut description = Description::default();
        description.output = self.output;
        description.reports = self.reports;
        description.tenders = self.tenders;
        description.issues = self.issues;
        description.step = self.step;
        description.assemblies = self.assemblies;
        description.assembly_style = Some(self.assembly_style);
        description.store = self.store;
        description.project = self.project;
        description
    }
}

/// A change to the decisions of some elements. In a list, no item leaves that part as it is.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Edit {
    clears: bool,
    withdrawn: Vec<String>,
    values: Pairs,
    family: Vec<Option<String>>,
    excluded: Vec<(bool, bool)>,
    reversed: Vec<Option<bool>>,
    resizes_opening: Vec<Option<bool>>,
    afresh: bool,
}

impl Edit {
    fn apply(&self, mut decision: Decision, families: &[mortise_model::Family]) -> Option<Decision> {
        if self.clears {
            decision = Decision::default();
        }
        for name in self.withdrawn.iter().chain(self.values.iter().map(|(name, _)| name)) {
            decision.withdraw_named(families, name);
        }
        decision.values.extend(self.values.iter().map(|(name, value)| (name.clone(), value.0.clone())));
        self.family.iter().for_each(|family| decision.family.clone_from(family));
        self.excluded.iter().for_each(|both| (decision.excluded, decision.by_others) = *both);
        self.reversed.iter().for_each(|reversed| decision.reversed = *reversed);
        self.resizes_opening.iter().for_each(|resizes| decision.resizes_opening = *resizes);
        decision.afresh |= self.afresh;
        (decision != Decision::default()).then_some(decision)
    }
}

#[derive(IntoPyObject)]
struct DecisionData {
    values: Pairs,
    family: Option<String>,
    excluded: bool,
    by_others: bool,
    reversed: Option<bool>,
    resizes_opening: Option<bool>,
    wall: Option<String>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Insertion {
    family: String,
    wall: String,
    at: String,
    sill: Option<String>,
    mark: Option<String>,
    reverse: Option<bool>,
    values: Vec<(String, String)>,
}

#[derive(IntoPyObject)]
struct FieldData {
    valid: Values,
    excluded: Values,
    values: Vec<Value>,
    decided: Vec<Value>,
}

#[derive(IntoPyObject)]
struct Form {
    family: String,
    elements: Vec<Element>,
    fields: Vec<FieldData>,
    repairs: Vec<Pairs>,
}

/// The reasons, and for each repair the values to decide and the names to withdraw.
type Exclusion = (Vec<String>, Vec<(Pairs, Vec<String>)>);

fn borrowed(global_ids: &[String]) -> Vec<&str> {
    global_ids.iter().map(String::as_str).collect()
}

fn family_named<'a>(project: &'a mortise_suite::Project, name: &str) -> Result<&'a mortise_model::Family, Diagnostic> {
    let found = project.families().iter().find(|family| family.name == name);
    found.ok_or_else(|| Diagnostic::new(format!("the project has no family {name}")))
}

fn check_known(project: &mortise_suite::Project, global_ids: &[String]) -> Result<(), Diagnostic> {
    let is_known = |id: &&String| !project.positions(id).is_empty() || project.inputs().decisions.contains_key(*id);
    let unknown = global_ids.iter().find(|id| !is_known(id));
    let hint = "give the GlobalId of an element of a class that a family fits; `refresh` finds one that is new";
    unknown.map_or(Ok(()), |id| Err(Diagnostic::new(format!("no family fits an element {id:?}")).with_hint(hint)))
}

/// A slip would otherwise stay among the decisions, and keep its element unmet.
fn check_name(project: &mortise_suite::Project, name: &str) -> Result<(), Diagnostic> {
    let (families, is_property) = (project.families(), name.contains('.'));
    let is_taken = is_property
        || mortise_model::Performance::at(name).is_some()
        || families.iter().any(|it| it.lookup(name).is_ok());
    let variables = families.iter().flat_map(|family| &family.variables).map(|variable| variable.name.as_str());
    match mortise_model::did_you_mean(name, variables).filter(|_| !is_taken) {
        Some(hint) => Err(Diagnostic::new(format!("no family has anything named `{name}` to choose")).with_hint(hint)),
        None => Ok(()),
    }
}

impl Project {
    fn ask<T: Send + 'static>(
        &self,
        py: Python<'_>,
        question: impl FnOnce(Document, &mortise_suite::Budget) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let document = self.0.clone();
        work::ask(py, move |budget| question(document, budget))
    }
}

#[pymethods]
impl Project {
    #[new]
    fn new(
        py: Python<'_>,
        model: PyRef<'_, Model>,
        families: Vec<PyRef<'_, Family>>,
        previous: Option<PyRef<'_, Model>>,
        settings: Settings,
    ) -> PyResult<Self> {
        let opened = Opened {
            model: Some(model.0.clone()),
            families: Some(families.iter().map(|family| family.0.clone()).collect()),
            previous: previous.map(|model| model.0.clone()),
        };
        work::ask(py, move |budget| Document::new(settings.description()?, opened, budget).map(Self))
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, model: Option<PyRef<'_, Model>>) -> PyResult<Self> {
        let model = model.map(|model| model.0.clone());
        work::ask(py, move |budget| Document::open(&path, model, budget).map(Self))
    }

    #[getter]
    fn path(&self, py: Python<'_>) -> Option<PathBuf> {
        py.detach(|| self.0.path())
    }

    /// Those of the families, and those of the requirements.
    #[getter]
    fn files(&self) -> (Vec<PathBuf>, Vec<PathBuf>) {
        (self.0.description().families.clone(), self.0.description().requirements.clone())
    }

    fn concerns(&self, model: PathBuf) -> bool {
        self.0.concerns(&model)
    }

    fn families(&self) -> Vec<Family> {
        self.0.project.families().iter().cloned().map(Family).collect()
    }

    /// All, or those with these GlobalIds.
    fn elements(&self, global_ids: Option<Vec<String>>) -> Vec<Element> {
        let project = &self.0.project;
        let positions: Vec<_> = match &global_ids {
            Some(global_ids) => global_ids.iter().flat_map(|id| project.positions(id)).copied().collect(),
            None => (0..project.outcomes().len()).collect(),
        };
        positions.into_iter().map(|at| Element::new(project.families(), &project.outcomes()[at])).collect()
    }

    fn notes(&self) -> Vec<String> {
        self.0.project.notes()
    }

    fn issues(&self) -> Vec<(&'static str, String)> {
        outcomes::issues(self.0.project.issues())
    }

    fn decisions(&self) -> Vec<(String, DecisionData)> {
        // A bare number would be taken to be in the unit of its variable.
        let with_unit = |value: &Datum| match value {
            Datum::Number(quantity) if quantity.unit != Unit::NONE => Datum::text(&value.to_exact()),
            _ => value.clone(),
        };
        let each = self.0.project.inputs().decisions.iter().map(|(id, decision)| {
            let values =
                decision.values.iter().map(|(name, value)| (name.clone(), Value(value.as_ref().map(with_unit))));
            let data = DecisionData {
                values: values.collect(),
                family: decision.family.clone(),
                excluded: decision.excluded,
                by_others: decision.by_others,
                reversed: decision.reversed,
                resizes_opening: decision.resizes_opening,
                wall: decision.insertion.as_ref().map(|opening| opening.wall.clone()),
            };
            (id.clone(), data)
        });
        each.collect()
    }

    /// Also returns the GlobalIds of the elements that have changed.
    fn edit(&self, py: Python<'_>, global_ids: Vec<String>, edit: Edit) -> PyResult<(Self, Vec<String>)> {
        self.ask(py, move |mut document, budget| {
            let project = &mut document.project;
            check_known(project, &global_ids)?;
            edit.values.iter().try_for_each(|(name, _)| check_name(project, name))?;
            edit.family.iter().flatten().try_for_each(|name| family_named(project, name).map(drop))?;
            let changes = global_ids.into_iter().map(|id| {
                let old = project.inputs().decisions.get(&id).cloned().unwrap_or_default();
                (id, edit.apply(old, project.families()))
            });
            let changed = project.decide(changes.collect::<Vec<_>>(), budget)?;
            let changed = changed.into_iter().map(|at| project.outcomes()[at].global_id.clone()).collect();
            Ok((Self(document), changed))
        })
    }

    /// Also returns the GlobalId of the new element.
    fn insert(&self, py: Python<'_>, insertion: Insertion) -> PyResult<(Self, String)> {
        self.ask(py, move |document, budget| {
            let length = |text: &str| {
                let fault =
                    || Diagnostic::new(format!("{text} is no length")).with_hint("write one such as 2500 mm or 2.5 m");
                NewOpening::length(text).ok_or_else(fault)
            };
            let project = &document.project;
            let family = family_named(project, &insertion.family)?;
            let mut opening =
                NewOpening::new(mortise_suite::inserted_class(family)?, &insertion.wall, length(&insertion.at)?);
            opening.sill = insertion.sill.as_deref().map(length).transpose()?;
            opening.mark = insertion.mark;
            let mut decision = mortise_suite::inserted_values(family, &insertion.values, project.families().len() > 1)?;
            decision.reversed = insertion.reverse;
            let (document, global_id) = document.with_insertion(opening, decision, budget)?;
            Ok((Self(document), global_id))
        })
    }

    fn form(&self, py: Python<'_>, global_ids: Vec<String>, family: Option<String>) -> PyResult<Form> {
        self.ask(py, move |Document { project, .. }, budget| {
            let form = project.form(&borrowed(&global_ids), family.as_deref(), budget)?;
            let family = &form.family;
            let values = |choices: &[Choice]| choices.iter().map(|choice| Value(choice.datum(family))).collect();
            let field = |field: &Field| FieldData {
                valid: Values::new(family.variable(field.variable), &field.valid),
                excluded: Values::besides(family.variable(field.variable), &field.valid),
                values: values(&field.values),
                decided: values(&field.decided),
            };
            Ok(Form {
                family: family.name.clone(),
                elements: form.outcomes.iter().map(|outcome| Element::new(project.families(), outcome)).collect(),
                fields: form.fields.iter().map(field).collect(),
                repairs: form.repairs.iter().map(|repair| pairs_of(family, repair)).collect(),
            })
        })
    }

    fn exclusion(
        &self,
        py: Python<'_>,
        global_ids: Vec<String>,
        family: String,
        choice: (String, Value),
    ) -> PyResult<Option<Exclusion>> {
        self.ask(py, move |Document { project, .. }, budget| {
            let family = family_named(&project, &family)?;
            let choice = Choice::read(family, &choice.0, choice.1.0.as_ref())?;
            let exclusion = project.exclusion(&borrowed(&global_ids), Some(&family.name), choice, budget)?;
            Ok(exclusion.map(|exclusion| {
                let repairs = exclusion.repairs.iter().map(|repair| {
                    let withdrawn = repair.withdrawn.iter().map(|id| family.variable(*id).name.clone());
                    (pairs_of(family, &repair.chosen), withdrawn.collect())
                });
                (exclusion.reasons.clone(), repairs.collect())
            }))
        })
    }

    /// It on another model, or with the decisions that an `earlier` one had.
    fn update(
        &self,
        py: Python<'_>,
        model: Option<PyRef<'_, Model>>,
        earlier: Option<PyRef<'_, Self>>,
    ) -> PyResult<Self> {
        let mut inputs = self.0.project.inputs().clone();
        if let Some(model) = model {
            inputs.model = model.0.clone();
        }
        if let Some(earlier) = earlier {
            inputs.decisions.clone_from(&earlier.0.project.inputs().decisions);
            inputs.history.clone_from(&earlier.0.project.inputs().history);
        }
        self.ask(py, move |document, budget| document.updated(inputs, budget).map(Self))
    }

    fn with_files(&self, py: Python<'_>, families: Vec<PathBuf>, requirements: Vec<PathBuf>) -> PyResult<Self> {
        self.ask(py, move |document, budget| document.with_files(families, requirements, budget).map(Self))
    }

    fn transition(&self, py: Python<'_>, only: Option<Vec<String>>) -> PyResult<(Changes, Run, Self)> {
        self.ask(py, move |document, budget| {
            let (transition, next) = document.transition(only.as_deref().map(borrowed).as_deref(), budget)?;
            Ok((Changes::new(&transition.changes)?, Run::new(&transition.done), Self(next)))
        })
    }

    fn write(&self, py: Python<'_>, results: Option<Results>) -> PyResult<Run> {
        let document = self.0.clone();
        work::write(py, move |budget| Ok(Run::new(&document.write(results.map(Results::description), budget)?)))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, model: Option<PathBuf>, output: Option<PathBuf>) -> PyResult<Self> {
        let document = self.0.clone();
        work::write(py, move |_| Ok(Self(document.save(&path, model.as_deref(), output.as_deref())?)))
    }
}
