//! A workspace as JSON: whole, or only what a decision has changed.

use mortise_suite::page::rows;
use mortise_suite::{Outcome, Project, Status};
use serde_json::{Map, Value, json};

use crate::inputs::Input;
use crate::refusal::Answer;
use crate::state::{Picks, State};
use crate::terms::Terms;
use crate::workspace::{Decided, Workspace};

pub(crate) fn whole(workspace: &Workspace, terms: &Terms) -> Value {
    let stale = workspace.current_state().err();
    let state = workspace.state();
    let file = |input: &Input| {
        let kind = if state.inputs.is_part_of_family(input) { json!("table") } else { json!(input.kind) };
        json!({"name": input.name, "kind": kind, "faults": input.faults})
    };
    let written = state.project.as_ref().map(|_| state.written(terms));
    let (done, unwritten) = match written.transpose() {
        Ok(written) => (written.map(|written| &written.done), None),
        Err(refusal) => (None, Some(refusal)),
    };
    let faults = stale.into_iter().chain(unwritten).flat_map(|refusal| refusal.reasons);
    let elements = state.project.iter().flat_map(|project| {
        let placed = move |at: usize| done.map_or(&*project.outcomes()[at], |done| &done.run.elements[at]);
        (0..project.outcomes().len()).map(move |at| rows::element(project.families(), placed(at)))
    });
    let ids = state.decisions().keys().chain(state.project.iter().flat_map(Project::elements).map(|it| &it.global_id));
    json!({
        "id": workspace.id,
        "revision": state.revision,
        "saved_as": workspace.saved_as,
        "files": state.inputs.0.iter().map(file).collect::<Value>(),
        "families": state.inputs.families().iter().map(|engines| rows::family(&engines.family)).collect::<Value>(),
        "faults": state.faults.iter().cloned().chain(faults).collect::<Value>(),
        "picks": ids.filter_map(|id| Some((id.clone(), pick(&state, id)?))).collect::<Map<_, _>>(),
        "elements": elements.collect::<Value>(),
        "totals": totals(&state),
        "notes": done.map_or(&[][..], |done| &done.notes),
        "findings": done.map_or(&[][..], |done| &done.run.findings),
        "searches": state.project.as_ref().map_or(0, Project::searches),
    })
}

/// The values decided for an element, or `None` if it is untouched.
fn pick(state: &State, id: &str) -> Option<Value> {
    match state.decisions().get(id) {
        Some(decision) => (!decision.excluded).then(|| json!(decision.values)),
        None => {
            let outcome = state.project.as_ref()?.outcome(id)?;
            (!matches!(outcome.status, Status::Unselected)).then(|| json!({}))
        }
    }
}

fn totals(state: &State) -> Value {
    rows::totals(state.project.as_ref().map_or(&[], Project::outcomes))
}

fn row_at(project: &Project, position: usize, outcome: &Outcome) -> Value {
    let mut row = rows::element(project.families(), outcome);
    row["position"] = json!(position);
    row
}

pub(crate) fn changes(Decided { state, changed }: &Decided, picks: &Picks) -> Value {
    let rows = state.project.iter().flat_map(|it| changed.iter().map(|at| row_at(it, *at, &it.outcomes()[*at])));
    json!({
        "revision": state.revision,
        "picks": picks.keys().map(|id| (id.clone(), json!(pick(state, id)))).collect::<Map<_, _>>(),
        "elements": rows.collect::<Value>(),
        "totals": totals(state),
    })
}

/// What shows only once the products are written into the model.
pub(crate) fn review(state: &State, terms: &Terms) -> Answer {
    let (project, done) = (state.building()?, &state.written(terms)?.done);
    let placed = done.run.elements.iter().enumerate();
    let noted = placed.filter(|(at, outcome)| outcome.notes.len() > project.outcomes()[*at].notes.len());
    Ok(json!({
        "revision": state.revision,
        "elements": noted.map(|(at, outcome)| row_at(project, at, outcome)).collect::<Value>(),
        "notes": done.notes,
        "findings": done.run.findings,
    }))
}
