//! The JSON forms of a run on a building, and of one on an order list.

use serde::Serialize;
use serde_json::{Value, json};

use super::{Object, VariantJson};
use crate::{
    Change, Configured, Finding, Issue, Offer, OrderOutcome, Outcome, Price, Revision, Run, Status, Supplied, Total,
};

/// The object that `mortise configure` prints.
#[derive(Serialize)]
pub struct RunJson<'a> {
    elements: Vec<ElementJson<'a>>,
    run: Option<i64>,
    notes: &'a [String],
    findings: &'a [Finding],
    issues: Vec<Value>,
    totals: Vec<Value>,
    revision: Option<Value>,
}

#[derive(Serialize)]
struct OfferJson<'a> {
    family: &'a str,
    manufacturer: Option<&'a str>,
    article: Option<&'a str>,
    price: Option<f64>,
    currency: Option<String>,
    chosen: bool,
    reasons: Vec<String>,
}

#[derive(Serialize)]
struct ElementJson<'a> {
    global_id: &'a str,
    class: &'a str,
    name: Option<&'a str>,
    mark: Option<&'a str>,
    type_mark: Option<&'a str>,
    by_others: bool,
    offers: Vec<OfferJson<'a>>,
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
        let elements = done.run.elements.iter().map(|outcome| ElementJson::new(&done.run, outcome)).collect();
        Self { elements, ..Self::summary(done) }
    }

    /// All but its elements.
    pub fn summary(done: &'a Configured) -> Self {
        Self {
            elements: Vec::new(),
            run: done.stored_as,
            notes: &done.notes,
            findings: &done.run.findings,
            issues: done.run.issues.iter().map(issue).collect(),
            totals: done.run.totals().iter().map(total).collect(),
            revision: done.run.revision.as_ref().map(revision),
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
            type_mark: outcome.type_mark.as_deref(),
            by_others: outcome.is_by_others(),
            offers: outcome.offers.iter().map(|offer| OfferJson::new(run, outcome, offer)).collect(),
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

impl<'a> OfferJson<'a> {
    fn new(run: &'a Run, outcome: &Outcome, offer: &'a Offer) -> Self {
        let (family, price) = (&run.families[offer.family], offer.price());
        Self {
            family: &family.name,
            manufacturer: family.manufacturer.as_deref(),
            article: offer.variant.as_ref().map(|variant| variant.article()),
            price: price.as_ref().map(Price::amount),
            currency: price.map(|price| price.currency),
            chosen: offer.family == outcome.family && outcome.status.variant().is_some(),
            reasons: offer.reasons(),
        }
    }
}

/// The amounts by their currency.
fn amounts(prices: &[Price]) -> Value {
    prices.iter().map(|price| (price.currency.clone(), Value::from(price.amount()))).collect()
}

fn total(Total { maker, asked, offered, unpriced, prices }: &Total) -> Value {
    json!({"maker": maker, "asked": asked, "offered": offered, "unpriced": unpriced, "prices": amounts(prices)})
}

fn revision(revision: &Revision) -> Value {
    let supplied = |Supplied { type_mark, article, price }: &Supplied| {
        let currency = price.as_ref().map(|price| &price.currency);
        json!({"type_mark": type_mark, "article": article, "price": price.as_ref().map(Price::amount), "currency": currency})
    };
    let each = revision.differences.iter().map(|it| {
        json!({
            "kind": it.kind.name(),
            "global_id": it.global_id,
            "label": it.label,
            "was": it.was.as_ref().map(supplied),
            "now": it.now.as_ref().map(supplied),
            "causes": it.causes(),
            "extra_cost": it.extra_cost().as_deref().map(amounts),
        })
    });
    json!({"differences": each.collect::<Vec<_>>(), "extra_cost": amounts(&revision.extra_cost().0)})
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
    part_number: Option<String>,
    /// Only a store knows it.
    revision: Option<u32>,
    #[serde(flatten)]
    variant: VariantJson<'a>,
    reasons: Vec<String>,
    notes: &'a [String],
}

impl<'a> BatchJson<'a> {
    /// All of it.
    pub fn new(done: &'a Configured) -> Self {
        let order = |(position, order): (usize, &'a OrderOutcome)| {
            let stored = done.stored_parts.get(position).and_then(Option::as_ref);
            let own_number = || order.status.variant().map(|variant| variant.part_number());
            OrderJson {
                id: &order.id,
                name: order.name.as_deref(),
                quantity: order.quantity,
                status: order.status.name(),
                part_number: stored.map(|part| part.number.clone()).or_else(own_number),
                revision: stored.map(|part| part.revision),
                variant: product(&order.status),
                reasons: order.reasons(),
                notes: &order.notes,
            }
        };
        Self { orders: done.orders.iter().enumerate().map(order).collect(), run: done.stored_as, notes: &done.notes }
    }
}
