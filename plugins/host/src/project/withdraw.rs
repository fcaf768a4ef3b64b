//! Takes obsolete products away from the elements that would get them.

use std::sync::Arc;

use crate::{Issue, Obsolete, Outcome, Project, Reason, Status};

impl Project {
    /// Makes each element whose product is obsolete unmet. Only a project that is about to be written needs this.
    #[doc(hidden)]
    pub fn withdraw(&mut self, obsolete: &Obsolete) {
        for outcome in &mut self.outcomes {
            if let Some(number) = outcome.status.variant().and_then(|variant| obsolete.number_of(variant)) {
                refuse(Arc::make_mut(outcome), Reason::Obsolete(number.to_owned()));
            }
        }
    }
}

fn refuse(outcome: &mut Outcome, reason: Reason) {
    // The open issues were about the product.
    let settled: Vec<_> = outcome.issues.drain(..).map(|issue: Issue| issue.to_string()).collect();
    outcome.notes.retain(|note| !settled.contains(note));
    for offer in outcome.offers.iter_mut().filter(|offer| offer.family == outcome.family) {
        offer.variant = None;
        offer.causes = vec![reason.clone()];
    }
    if let Some(change) = &mut outcome.change {
        outcome.notes.push(format!("it still has its earlier product, {}", change.article));
        change.kept = false;
        change.values.clear();
    }
    outcome.status = Status::Unmet;
    outcome.reasons = reason.lines();
    outcome.causes = vec![reason];
}
