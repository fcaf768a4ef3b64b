//! A project as the page shows it.

use mortise_host::{Outcome, Price, Run, Status};
use mortise_model::Family;
use serde_json::{Value, json};

use crate::inputs::Input;
use crate::projects::Project;

pub(crate) fn project(project: &Project) -> Value {
    let state = project.state();
    let file = |input: &Input| {
        let kind = if state.inputs.is_part_of_family(input) { json!("table") } else { json!(input.kind) };
        json!({"name": input.name, "kind": kind, "faults": input.faults})
    };
    let families: Vec<_> = state.inputs.families().iter().map(|engines| family(&engines.family)).collect();
    let done = state.result.as_ref().map(|built| &built.done);
    let elements = || done.iter().flat_map(|done| done.run.elements.iter().map(|outcome| (&done.run, outcome)));
    let prices = elements().filter_map(|(_, outcome)| Price::of(outcome.status.variant()?));
    json!({
        "id": project.id,
        "files": state.inputs.0.iter().map(file).collect::<Vec<_>>(),
        "families": families,
        "faults": state.faults,
        "picks": state.picks,
        "elements": elements().map(|(run, outcome)| element(run, outcome)).collect::<Vec<_>>(),
        "totals": Price::totals(prices).iter().map(price).collect::<Vec<_>>(),
        "notes": done.map_or(&[][..], |done| &done.notes),
        "findings": done.map_or(&[][..], |done| &done.run.findings),
    })
}

pub(crate) fn price(price: &Price) -> Value {
    json!({"amount": price.amount(), "currency": price.currency})
}

fn family(family: &Family) -> Value {
    json!({
        "name": family.name,
        "title": family.title,
        "version": family.version,
        "manufacturer": family.manufacturer,
        "has_process": !family.process.activities.is_empty(),
        "has_parameters": !family.parameters.is_empty(),
    })
}

fn element(run: &Run, outcome: &Outcome) -> Value {
    let (variant, is_untouched) = (outcome.status.variant(), matches!(outcome.status, Status::Unselected));
    json!({
        "global_id": outcome.global_id,
        "class": outcome.class,
        "name": outcome.name,
        "storey": outcome.storey,
        "width_mm": outcome.width_mm,
        "height_mm": outcome.height_mm,
        "status": if is_untouched { "untouched" } else { outcome.status.name() },
        "family": run.families[outcome.family].name,
        "article": variant.map(|variant| variant.article()),
        "price": variant.and_then(|variant| Price::of(variant)).as_ref().map(price),
        "reasons": if is_untouched { &[][..] } else { &outcome.reasons },
        "notes": ([&outcome.notes[..], &outcome.clashes].concat()),
    })
}
