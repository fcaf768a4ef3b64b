//! What one element asks of its family, as the choices with which its form begins.

use mortise_configurator::{Budget, Choice, Concession, explain};
use mortise_host::{Outcome, Status};
use mortise_model::{Family, Limit, Requirement, Role};
use serde_json::{Value, json};

use crate::job::{Outputs, State};
use crate::refusal::{Answer, Refusal};
use crate::terms::Terms;

pub(crate) fn describe(state: &State, id: &str, terms: &Terms, budget: &Budget) -> Answer {
    // What an untouched element asks is only known from a run on it.
    let trial = (!state.picks.contains_key(id)).then(|| {
        State { picks: [(id.to_owned(), Default::default())].into(), ..state.clone() }.run(terms, Outputs::default())
    });
    let trial = trial.transpose()?.flatten();
    let run = trial.as_ref().or(state.result.as_deref()).map(|built| &built.done.run);
    let found = run.and_then(|run| Some((run, run.elements.iter().find(|outcome| outcome.global_id == id)?)));
    let (run, outcome) = found.ok_or_else(|| Refusal::invalid(format!("no family fits an element {id:?}")))?;
    let family = &run.families[outcome.family];
    let engines = state.inputs.family(&family.name)?;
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
    let is_unmet = matches!(outcome.status, Status::Unmet);
    // Without repairs, the element can still be read about and edited.
    let explanation = is_unmet.then(|| explain(family, &outcome.requirements, budget).ok()).flatten().flatten();
    let repairs = explanation.iter().flat_map(|it| &it.nearest).filter_map(|concessions| repair(family, concessions));
    Ok(json!({
        "family": family.name,
        "asked": asked.collect::<Vec<_>>(),
        "chosen": engines.pairs(&choices),
        "repairs": repairs.collect::<Vec<_>>(),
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

/// `None` if it takes more than new values.
fn repair(family: &Family, concessions: &[Concession]) -> Option<Value> {
    let pair = |concession: &Concession| match concession {
        Concession::Value(id, value) => Some(json!([family.variable(*id).name, value])),
        _ => None,
    };
    concessions.iter().map(pair).collect()
}
