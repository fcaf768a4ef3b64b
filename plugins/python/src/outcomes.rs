//! Variants, elements, orders and runs, as Python gets them.

use std::path::PathBuf;
use std::sync::Arc;

use mortise_formats::ap214::{Style, assemblies};
use mortise_host::json::{self, RunJson};
use mortise_host::{Configured, Issue, OrderOutcome, Outcome, Price, Status};
use mortise_model::{Datum, Diagnostic, Family};
use pyo3::prelude::*;

use crate::values::{Pairs, Value};
use crate::work;

/// Its parts are converted only when they are read, since a building may have thousands.
#[pyclass(frozen, module = "mortise._native")]
pub(crate) struct Variant {
    pub(crate) variant: Arc<mortise_model::Variant>,
    #[pyo3(get)]
    pub(crate) optimal: bool,
}

#[derive(IntoPyObject)]
struct BillLine {
    name: String,
    parent: Option<String>,
    item: String,
    title: Option<String>,
    quantity: u32,
    properties: Pairs,
}

fn pairs(data: &[(String, Datum)]) -> Pairs {
    data.iter().map(|(name, value)| (name.clone(), Value(Some(value.clone())))).collect()
}

impl Variant {
    fn of(status: &Status) -> Option<Self> {
        let Status::Configured { variant, optimal } = status else { return None };
        Some(Self { variant: Arc::clone(variant), optimal: *optimal })
    }
}

#[pymethods]
impl Variant {
    #[getter]
    fn family(&self) -> &str {
        &self.variant.family().name
    }

    #[getter]
    fn article(&self) -> &str {
        self.variant.article()
    }

    #[getter]
    fn part_number(&self) -> String {
        self.variant.part_number()
    }

    #[getter]
    fn price(&self) -> Option<(i128, String)> {
        Price::of(&self.variant).map(|price| (price.cents, price.currency))
    }

    fn values(&self) -> Pairs {
        self.variant.values().map(|(name, value)| (name.to_owned(), Value(value))).collect()
    }

    fn computed(&self) -> Pairs {
        pairs(self.variant.computed())
    }

    fn units(&self) -> Vec<(&str, &str)> {
        let computed =
            self.variant.computed().iter().filter_map(|(name, value)| Some((&**name, json::unit_of(value)?)));
        json::units(self.variant.family()).0.into_iter().chain(computed).collect()
    }

    fn bill(&self) -> Vec<BillLine> {
        let name = |id| self.variant.family().variable(id).name.clone();
        let each = self.variant.bill().iter().map(|line| BillLine {
            name: name(line.variable),
            parent: line.parent.map(name),
            item: line.item.clone(),
            title: line.title.clone(),
            quantity: line.quantity,
            properties: pairs(&line.properties),
        });
        each.collect()
    }

    fn write_assembly(&self, py: Python<'_>, path: PathBuf, style: String) -> PyResult<()> {
        let variant = Arc::clone(&self.variant);
        work::write(py, move |_| {
            let text = assemblies(&[(&variant.part_number(), &variant)], assembly_style(&style)?);
            Ok(mortise_host::write_file(&path, text.as_bytes(), variant.family().files())?)
        })
    }
}

pub(crate) fn assembly_style(name: &str) -> Result<Style, Diagnostic> {
    name.parse().map_err(|hint| Diagnostic::new(format!("there is no assembly style {name:?}")).with_hint(hint))
}

#[derive(IntoPyObject)]
pub(crate) struct Element {
    global_id: String,
    ifc_class: String,
    name: Option<String>,
    mark: Option<String>,
    type_mark: Option<String>,
    storey: Option<String>,
    status: &'static str,
    family: String,
    variant: Option<Variant>,
    offers: Vec<(String, Option<Variant>, Vec<String>)>,
    reasons: Vec<String>,
    issues: Vec<(&'static str, String)>,
    clashes: Vec<String>,
    notes: Vec<String>,
    is_in_model: bool,
    is_left_out: bool,
}

pub(crate) fn issues(issues: &[Issue]) -> Vec<(&'static str, String)> {
    issues.iter().map(|issue| (issue.kind(), issue.to_string())).collect()
}

impl Element {
    pub(crate) fn new(families: &[Family], outcome: &Outcome) -> Self {
        let variant = Variant::of(&outcome.status);
        let optimal = variant.as_ref().is_some_and(|it| it.optimal);
        let offers = outcome.offers.iter().map(|offer| {
            let variant = offer.variant.clone().map(|variant| Variant { variant, optimal });
            (families[offer.family].name.clone(), variant, offer.reasons())
        });
        Self {
            global_id: outcome.global_id.clone(),
            ifc_class: outcome.class.clone(),
            name: outcome.name.clone(),
            mark: outcome.mark.clone(),
            type_mark: outcome.type_mark.clone(),
            storey: outcome.storey.clone(),
            status: outcome.status.name(),
            family: families[outcome.family].name.clone(),
            is_in_model: variant.is_some() && outcome.change.as_ref().is_some_and(|change| change.kept),
            is_left_out: outcome.status == Status::Unselected,
            variant,
            offers: offers.collect(),
            reasons: outcome.reasons.clone(),
            issues: issues(&outcome.issues),
            clashes: outcome.clashes.clone(),
            notes: outcome.notes.clone(),
        }
    }
}

#[derive(IntoPyObject)]
struct Order {
    id: String,
    name: Option<String>,
    quantity: u32,
    status: &'static str,
    variant: Option<Variant>,
    reasons: Vec<String>,
    notes: Vec<String>,
}

impl Order {
    fn new(order: &OrderOutcome) -> Self {
        Self {
            id: order.id.clone(),
            name: order.name.clone(),
            quantity: order.quantity,
            status: order.status.name(),
            variant: Variant::of(&order.status),
            reasons: order.reasons(),
            notes: order.notes.clone(),
        }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Batch {
    orders: Vec<Order>,
    notes: Vec<String>,
    stored_as: Option<i64>,
}

impl Batch {
    pub(crate) fn new(done: Configured) -> Self {
        Self { orders: done.orders.iter().map(Order::new).collect(), notes: done.notes, stored_as: done.stored_as }
    }
}

#[derive(IntoPyObject)]
pub(crate) struct Run {
    elements: Vec<Element>,
    /// The JSON of `mortise configure`, without its elements.
    summary: String,
}

impl Run {
    pub(crate) fn new(done: &Configured) -> Self {
        Self {
            elements: done.run.elements.iter().map(|outcome| Element::new(&done.run.families, outcome)).collect(),
            summary: serde_json::json!(RunJson::summary(done)).to_string(),
        }
    }
}
