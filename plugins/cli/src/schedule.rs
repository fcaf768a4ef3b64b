//! A run as a schedule for people, or as JSON.

use std::collections::{BTreeMap, HashSet};

use mortise_host::json::VariantJson;
use mortise_host::{Configured, Outcome, Run, Status};
use mortise_model::{Datum, Number, Quantity, Variant};
use serde::Serialize;

use crate::print::{Printer, size};

#[derive(Serialize)]
struct RunJson<'a> {
    elements: Vec<ElementJson<'a>>,
    run: Option<i64>,
    notes: &'a [String],
}

#[derive(Serialize)]
struct ElementJson<'a> {
    global_id: &'a str,
    class: &'a str,
    name: Option<&'a str>,
    storey: Option<&'a str>,
    status: &'a str,
    family: &'a str,
    width_mm: Option<f64>,
    height_mm: Option<f64>,
    #[serde(flatten)]
    variant: VariantJson<'a>,
    reasons: &'a [String],
    notes: &'a [String],
}

fn variant(outcome: &Outcome) -> Option<&Variant> {
    outcome.status.variant().map(|variant| &**variant)
}

pub(crate) fn print(done: &Configured, printer: &mut Printer) {
    if !printer.wants_json {
        return print_text(&done.run, printer);
    }
    let elements = done.run.elements.iter().map(|outcome| ElementJson {
        global_id: &outcome.global_id,
        class: &outcome.class,
        name: outcome.name.as_deref(),
        storey: outcome.storey.as_deref(),
        status: outcome.status.name(),
        family: &done.run.families[outcome.family].name,
        width_mm: outcome.width_mm,
        height_mm: outcome.height_mm,
        variant: VariantJson::new(if let Status::Configured { variant, optimal } = &outcome.status {
            Some((variant, *optimal))
        } else {
            None
        }),
        reasons: &outcome.reasons,
        notes: &outcome.notes,
    });
    printer.json(&RunJson { elements: elements.collect(), run: done.stored_as, notes: &done.notes });
}

fn print_text(run: &Run, printer: &mut Printer) {
    if run.elements.is_empty() {
        return printer.line("The model has no element that these families fit.");
    }
    let label = |outcome: &Outcome| {
        outcome.name.clone().filter(|name| !name.is_empty()).unwrap_or_else(|| outcome.global_id.clone())
    };
    let mut storeys = std::collections::HashMap::new();
    let mut elements: Vec<_> = run.elements.iter().collect();
    elements.sort_by_cached_key(|outcome| {
        let next = storeys.len();
        (*storeys.entry(&outcome.storey).or_insert(next), outcome.family)
    });
    let rows = elements.iter().map(|outcome| {
        let amount =
            variant(outcome).and_then(price).map(|price| format!("{:.2} {}", cents(price) / 100.0, price.unit));
        let product = variant(outcome)
            .map_or_else(|| format!("({})", outcome.status.name()), |variant| variant.article().to_owned());
        [
            outcome.storey.clone().unwrap_or_default(),
            label(outcome),
            size(outcome.width_mm, outcome.height_mm),
            product,
            amount.unwrap_or_default(),
        ]
    });
    printer.table(["Storey", "Element", ">Size (mm)", "Article", ">Price"], &rows.collect::<Vec<_>>());
    for outcome in elements.iter().filter(|outcome| !outcome.reasons.is_empty() || !outcome.notes.is_empty()) {
        printer.line("");
        printer.line(&format!("{} ({}) is {}:", label(outcome), outcome.global_id, outcome.status.name()));
        outcome.reasons.iter().for_each(|reason| printer.line(&format!("  {reason}")));
        outcome.notes.iter().for_each(|note| printer.line(&format!("  Note: {note}")));
    }
    printer.line("");
    printer.line(&summary(run));
}

/// The computed value named `price`, or else the first objective that is money.
fn price(variant: &Variant) -> Option<&Quantity> {
    let named = variant.computed().iter().filter_map(|(name, value)| match value {
        Datum::Number(quantity) if name == "price" => Some(quantity),
        _ => None,
    });
    named
        .chain(variant.scores().iter().map(|score| &score.value))
        .find(|amount| amount.unit.dimension().currency().is_some())
}

/// Each line is rounded before it is added, so that the total is the sum of what is shown.
fn cents(price: &Quantity) -> f64 {
    price.number.times(Number::whole(100)).unwrap_or(price.number).round().to_f64()
}

fn summary(run: &Run) -> String {
    let variants: Vec<_> = run.elements.iter().filter_map(variant).collect();
    let distinct: HashSet<_> = variants.iter().map(|variant| variant.fingerprint()).collect();
    let mut totals = BTreeMap::new();
    for amount in variants.iter().filter_map(|variant| price(variant)) {
        *totals.entry(amount.unit.symbol()).or_insert(0.0) += cents(amount);
    }
    let totals: String = totals.iter().map(|(currency, cents)| format!(", {:.2} {currency}", cents / 100.0)).collect();
    let noun = if distinct.len() == 1 { "variant" } else { "variants" };
    format!("{} of {} elements configured: {} {noun}{totals}.", variants.len(), run.elements.len(), distinct.len())
}
