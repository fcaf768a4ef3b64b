//! What one element asks of its family, as the choices with which its form begins.

use std::sync::Arc;

use mortise_configurator::{Budget, Choice};
use mortise_host::json::pairs;
use mortise_host::{Engines, Outcome, Project};
use mortise_model::{Family, Limit, Requirement, Role};
use serde_json::json;

use super::Answer;

/// `engines` gives those of the family with a name.
pub fn describe(
    project: &Project,
    global_id: &str,
    engines: impl FnOnce(&str) -> Answer<Arc<Engines>>,
    budget: &Budget,
) -> Answer {
    let (outcome, repairs) = project.outcome_and_repairs(global_id, budget)?;
    let (outcome, family) = (&*outcome, &project.families()[outcome.family]);
    let engines = engines(&family.name)?;
    let absences =
        outcome.requirements.conditions.iter().filter_map(|it| Some(Choice { variable: it.absent()?, value: None }));
    let wanted =
        outcome.requirements.requirements.iter().filter_map(|asked| choice(family, outcome, asked)).chain(absences);
    let choices = engines.with(&[], budget, |dialogue| {
        let session = dialogue.session(budget)?;
        for choice in wanted {
            if session.is_open(choice) {
                session.set(choice, budget)?;
            }
        }
        Ok(session.choices().to_vec())
    })?;
    let asked = outcome.requirements.requirements.iter().map(|asked| {
        json!({"name": family.variable(asked.variable).name, "text": asked.describe(family), "origin": asked.origin})
    });
    Ok(json!({
        "family": family.name,
        "asked": asked.collect::<Vec<_>>(),
        "chosen": pairs(family, &choices),
        "repairs": repairs.iter().map(|repair| pairs(family, repair)).collect::<Vec<_>>(),
    }))
}

/// The product's own value, or else the least demanding one that meets the requirement.
fn choice(family: &Family, outcome: &Outcome, asked: &Requirement) -> Option<Choice> {
    let (variable, values) = (asked.variable, asked.values(family));
    let is_upper_limit = matches!(family.variable(variable).role, Role::Requirement { limit: Some(Limit::AtMost), .. });
    let least = || if is_upper_limit { values.iter().next_back() } else { values.iter().next() };
    let value = outcome.status.variant().map_or_else(least, |variant| variant.assignment()[variable.index()]);
    value.map(|_| Choice { variable, value })
}
