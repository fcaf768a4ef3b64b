//! Whether the products of inserted doors and windows have room in their walls.

use std::sync::Arc;

use mortise_model::ElementFact;

use crate::decide::brief::Brief;
use crate::{Basis, Decisions, Outcome, Reason, Status};

/// Leaves each inserted element unmet that has no size or no room. Of two that meet, the first stays. `new` are the
/// outcomes that replace some of the `old`, in ascending order and with all inserted elements among them.
pub(crate) fn check_new_openings(
    brief: &Brief,
    decisions: &Decisions,
    old: &[Arc<Outcome>],
    new: &mut [(usize, Arc<Outcome>)],
) {
    for at in 0..new.len() {
        let (element, outcome) = &new[at];
        let Some(variant) = outcome.status.variant().filter(|_| brief.elements[*element].has_new_opening()) else {
            continue;
        };
        let others = (0..*element).filter_map(|other| {
            let outcome =
                new.binary_search_by_key(&other, |it| it.0).map_or_else(|_| &old[other], |found| &new[found].1);
            Some(brief.place(other, outcome.status.variant()?, decisions))
        });
        let hindrance = || {
            brief.model.building().hindrance_to_cut(&brief.place(*element, variant, decisions), &Vec::from_iter(others))
        };
        if let Some(cause) = missing_size(outcome).or_else(hindrance).map(Reason::Obstacle) {
            let outcome = Arc::make_mut(&mut new[at].1);
            outcome.status = Status::Unmet;
            outcome.offers.clear();
            outcome.reasons = cause.lines();
            outcome.causes = vec![cause];
            for issue in std::mem::take(&mut outcome.issues) {
                outcome.notes.retain(|note| *note != issue.to_string());
            }
        }
    }
}

/// Left to the objectives, the size would be the smallest.
fn missing_size(outcome: &Outcome) -> Option<String> {
    let family = outcome.status.variant()?.family();
    [ElementFact::Width, ElementFact::Height].into_iter().find_map(|side| {
        let variables = Vec::from_iter(family.size_variable(side).into_iter().chain(family.lookup(side.name()).ok()));
        let is_open = variables.iter().all(|id| outcome.basis(*id) == Some(Basis::Chosen));
        variables.last().filter(|_| is_open).map(|id| format!("no {} was given for it", family.variable(*id).name))
    })
}
