//! The best product under some choices, and its plan.

use mortise_configurator::{Budget, Choice, Offer, best, plan};
use mortise_host::Price;
use mortise_host::json::{Object, PlanJson};
use mortise_model::{BillLine, Family};
use serde_json::json;

use crate::refusal::{Answer, Refusal};
use crate::{Formats, solids, view};

const NO_PRODUCT: &str = "No product has all of these choices";

pub(crate) fn offer(family: &Family, choices: &[Choice], budget: &Budget) -> Answer<Offer> {
    best(family, choices, 1, budget)?.into_iter().next().ok_or_else(|| Refusal::invalid(NO_PRODUCT))
}

pub(crate) fn product(family: &Family, choices: &[Choice], budget: &Budget) -> Answer {
    let Offer { variant, optimal, .. } = offer(family, choices, budget)?;
    let line = |line: &BillLine| {
        let [name, parent] = [Some(line.variable), line.parent].map(|id| id.map(|id| &family.variable(id).name));
        json!({"name": name, "parent": parent, "item": line.item, "title": line.title, "quantity": line.quantity})
    };
    Ok(json!({
        "article": variant.article(),
        "optimal": optimal,
        "price": Price::of(&variant).as_ref().map(view::price),
        "values": variant.values().collect::<Object<_, _>>(),
        "bill": variant.bill().iter().map(line).collect::<Vec<_>>(),
        "solids": variant.solids().iter().map(solids::describe).collect::<Vec<_>>(),
    }))
}

pub(crate) fn chart(family: &Family, choices: &[Choice], formats: &Formats, budget: &Budget) -> Answer {
    let planned = plan(family, choices, None, budget)?.ok_or_else(|| Refusal::invalid(NO_PRODUCT))?;
    Ok(json!({"plan": PlanJson::new(&planned), "svg": (formats.gantt)(&planned.plan)}))
}
