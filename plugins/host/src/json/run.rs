//! The JSON forms of a run on a building, and of one on an order list.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Object, VariantJson};
use crate::{Change, Configured, Finding, Issue, OrderOutcome, Outcome, Run, Status};

/// The object that `mortise configure` prints.
#[derive(Serialize)]
pub struct RunJson<'a> {
    elements: Vec<ElementJson<'a>>,
    run: Option<i64>,
    notes: &'a [String],
    findings: &'a [Finding],
    issues: Vec<Value>,
}

#[derive(Serialize)]
struct ElementJson<'a> {
    global_id: &'a str,
    class: &'a str,
    name: Option<&'a str>,
    mark: Option<&'a str>,
    storey: Option<&'a str>,
    status: &'a str,
    family: &'a str,
    width_mm: Option<f64>,
    height_mm: Option<f64>,
    #[serde(flatten)]
    variant: VariantJson<'a>,
    origins: Object<&'a str, String>,
    clashes: &'a [String],
    change: Option<&'a Change>,
    reasons: &'a [String],
    issues: Vec<Value>,
    notes: &'a [String],
}

impl<'a> RunJson<'a> {
    /// All of it.
    pub fn new(done: &'a Configured) -> Self {
        Self {
            elements: done.run.elements.iter().map(|outcome| ElementJson::new(&done.run, outcome)).collect(),
            run: done.stored_as,
            notes: &done.notes,
            findings: &done.run.findings,
            issues: done.run.issues.iter().map(issue).collect(),
        }
    }
}

impl<'a> ElementJson<'a> {
    fn new(run: &'a Run, outcome: &'a Outcome) -> Self {
        let family = &run.families[outcome.family];
        let origins = family.variable_ids().filter_map(|id| Some((&*family.variable(id).name, outcome.origin(id)?)));
        Self {
            global_id: &outcome.global_id,
            class: &outcome.class,
            name: outcome.name.as_deref(),
            mark: outcome.mark.as_deref(),
            storey: outcome.storey.as_deref(),
            status: outcome.status.name(),
            family: &family.name,
            width_mm: outcome.width_mm,
            height_mm: outcome.height_mm,
            variant: product(&outcome.status),
            origins: origins.collect(),
            clashes: &outcome.clashes,
            change: outcome.change.as_ref(),
            reasons: &outcome.reasons,
            issues: issues(outcome),
            notes: &outcome.notes,
        }
    }
}

/// Each open issue as `kind` and `message`.
pub fn issues(outcome: &Outcome) -> Vec<Value> {
    outcome.issues.iter().map(issue).collect()
}

fn issue(issue: &Issue) -> Value {
    json!({"kind": issue.kind(), "message": issue.to_string()})
}

fn product(status: &Status) -> VariantJson<'_> {
    VariantJson::new(if let Status::Configured { variant, optimal } = status {
        Some((variant, *optimal))
    } else {
        None
    })
}

/// The object that is printed for an order list.
#[derive(Serialize)]
pub struct BatchJson<'a> {
    orders: Vec<OrderJson<'a>>,
    run: Option<i64>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct OrderJson<'a> {
    id: &'a str,
    name: Option<&'a str>,
    quantity: u32,
    status: &'a str,
    #[serde(flatten)]
    variant: VariantJson<'a>,
    reasons: Vec<String>,
    notes: &'a [String],
}

impl<'a> BatchJson<'a> {
    /// All of it.
    pub fn new(done: &'a Configured) -> Self {
        let order = |order: &'a OrderOutcome| OrderJson {
            id: &order.id,
            name: order.name.as_deref(),
            quantity: order.quantity,
            status: order.status.name(),
            variant: product(&order.status),
            reasons: order.reasons(),
            notes: &order.notes,
        };
        Self { orders: done.orders.iter().map(order).collect(), run: done.stored_as, notes: &done.notes }
    }
}
