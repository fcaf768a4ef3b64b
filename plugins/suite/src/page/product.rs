//! The best product under some choices, and its plan.

use mortise_configurator::{Budget, Choice, Offer, Options, best, plan};
use mortise_host::json::{Object, PlanJson};
use mortise_host::{Engines, Price};
use mortise_model::{BillLine, Diagnostic, Family, Unit, VarId};
use serde_json::json;

use super::{Answer, rows, solids};
use crate::Formats;

/// A measure with no more values than this costs a search little.
const MOST_OPEN: u32 = 100;
const NO_PRODUCT: &str = "No product has all of these choices";

pub(super) fn offer(family: &Family, choices: &[Choice], budget: &Budget) -> Answer<Offer> {
    Ok(best(family, choices, 1, budget)?.pop().ok_or_else(|| Diagnostic::new(NO_PRODUCT))?)
}

/// The best product among those whose open measures are at their least, which takes no search through arithmetic.
pub fn preview(engines: &Engines, choices: &[Choice], budget: &Budget) -> Answer {
    let family = &engines.family;
    let is_measure = |id: &VarId| {
        family.variable(*id).default.is_none()
            && family.variable(*id).domain.unit().is_some_and(|unit| *unit != Unit::NONE)
    };
    let narrowed = engines.with(choices, budget, |dialogue| {
        let session = dialogue.session(budget)?;
        for variable in family.variable_ids().filter(is_measure) {
            let Options { values, absent } = session.options(variable);
            if values.len() > MOST_OPEN && !absent {
                session.set(Choice { variable, value: values.iter().next() }, budget)?;
            }
        }
        Ok(session.choices().to_vec())
    })?;
    let mut answer = product(family, &narrowed, budget)?;
    answer["is_preview"] = json!(narrowed.len() > choices.len());
    answer["optimal"] = json!(answer["optimal"] == true && answer["is_preview"] == false);
    Ok(answer)
}

/// The best product, with its price, bill and solids.
pub fn product(family: &Family, choices: &[Choice], budget: &Budget) -> Answer {
    let Offer { variant, optimal, .. } = offer(family, choices, budget)?;
    let line = |line: &BillLine| {
        let [name, parent] = [Some(line.variable), line.parent].map(|id| id.map(|id| &family.variable(id).name));
        json!({"name": name, "parent": parent, "item": line.item, "title": line.title, "quantity": line.quantity})
    };
    Ok(json!({
        "article": variant.article(),
        "optimal": optimal,
        "price": Price::of(&variant).as_ref().map(rows::price),
        "values": variant.values().collect::<Object<_, _>>(),
        "bill": variant.bill().iter().map(line).collect::<Vec<_>>(),
        "solids": variant.solids().iter().map(solids::describe).collect::<Vec<_>>(),
    }))
}

/// The best plan, with its Gantt chart.
pub fn chart(family: &Family, choices: &[Choice], formats: &Formats, budget: &Budget) -> Answer {
    let planned = plan(family, choices, None, budget)?.ok_or_else(|| Diagnostic::new(NO_PRODUCT))?;
    Ok(json!({"plan": PlanJson::new(&planned), "svg": formats.gantt.map(|draw| draw(&planned.plan))}))
}
