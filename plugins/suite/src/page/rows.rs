//! The rows and totals of a project's schedule.

use std::sync::Arc;

use mortise_host::{Outcome, Price, Status, json};
use mortise_model::Family;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

/// One price for each currency.
pub fn totals(outcomes: &[Arc<Outcome>]) -> Value {
    // Elements share their variants, so a large building has few prices to work out.
    let mut pieces = FxHashMap::default();
    for variant in outcomes.iter().filter_map(|outcome| outcome.status.variant()) {
        pieces.entry(Arc::as_ptr(variant)).or_insert((variant, 0)).1 += 1;
    }
    let prices = pieces.into_values().filter_map(|(variant, count)| Some(Price::of(variant)?.times(count)));
    Price::totals(prices).iter().map(price).collect()
}

pub(super) fn price(price: &Price) -> Value {
    json!({"amount": price.amount(), "currency": price.currency})
}

/// What names a family, and which of the page's parts it needs.
pub fn family(family: &Family) -> Value {
    json!({
        "name": family.name,
        "title": family.title,
        "version": family.version,
        "manufacturer": family.manufacturer,
        "has_process": !family.process.activities.is_empty(),
        "has_parameters": !family.parameters.is_empty(),
    })
}

/// One row. `families` are those of the project.
pub fn element(families: &[Family], outcome: &Outcome) -> Value {
    let (variant, is_untouched) = (outcome.status.variant(), matches!(outcome.status, Status::Unselected));
    json!({
        "global_id": outcome.global_id,
        "class": outcome.class,
        "name": outcome.name,
        "storey": outcome.storey,
        "width_mm": outcome.width_mm,
        "height_mm": outcome.height_mm,
        "status": if is_untouched { "untouched" } else { outcome.status.name() },
        "family": families[outcome.family].name,
        "article": variant.map(|variant| variant.article()),
        "price": variant.and_then(|variant| Price::of(variant)).as_ref().map(price),
        "reasons": if is_untouched { &[][..] } else { &outcome.reasons },
        "issues": json::issues(outcome),
        "notes": ([&outcome.notes[..], &outcome.clashes].concat()),
    })
}
