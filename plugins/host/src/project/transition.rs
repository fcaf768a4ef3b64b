//! Puts a project's products into a model that another program holds in memory.

use std::sync::Arc;

use mortise_configurator::Budget;
use mortise_model::Diagnostic;
use rustc_hash::FxHashSet;
use step_express::part21::Changes;

use crate::{Configured, Failure, Model, Outcome, Project, Reason, Status, threads};

/// The step from a model to the same model with its products.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transition {
    /// What the other program must do to its records.
    pub changes: Changes,
    /// The run, as [`Project::write`] would give it.
    pub done: Configured,
    /// The project on the model that results.
    pub next: Project,
}

impl Project {
    /// The step that gives the elements their products: all of them, or `only` those with these GlobalIds.
    ///
    /// # Errors
    /// As for [`Project::configured_model`], or if the budget is spent first.
    pub fn transition(&self, only: Option<&[&str]>, budget: &Budget) -> Result<Transition, Failure> {
        threads::run(|| {
            let mut placed = self.clone();
            only.into_iter().for_each(|global_ids| placed.limit_to(global_ids));
            let mut inputs = self.inputs().clone();
            inputs.history = inputs.history.map(|_| placed.history());
            for outcome in placed.outcomes.iter().filter(|outcome| outcome.status.variant().is_some()) {
                inputs.decisions.entry(outcome.global_id.clone()).and_modify(|decision| decision.afresh = false);
            }

            budget.report("Placing the products", 0, 0);
            let placing = placed.take_outcomes();
            let (edited, run, notes) = placed.place_all(placing, None, &inputs.make_readers(), inputs.model.path())?;
            let mut text = Vec::new();
            edited.write_to(&mut text).map_err(|error| Diagnostic::new(error.to_string()))?;
            inputs.model = Model::from_bytes(inputs.model.path(), text)?;
            let mut next = self.clone();
            next.update(inputs, budget)?;
            let done = Configured { run, orders: Vec::new(), stored_as: None, notes, stored_parts: Vec::new() };
            Ok(Transition { changes: edited.changes(), done, next })
        })
    }

    fn limit_to(&mut self, global_ids: &[&str]) {
        let kept: FxHashSet<_> = global_ids.iter().copied().collect();
        for outcome in self.outcomes.iter_mut().filter(|outcome| !kept.contains(&*outcome.global_id)) {
            *outcome = Arc::new(Outcome {
                name: outcome.name.clone(),
                mark: outcome.mark.clone(),
                storey: outcome.storey.clone(),
                family: outcome.family,
                reasons: Reason::NotSelected.lines(),
                causes: vec![Reason::NotSelected],
                ..Outcome::new(outcome.global_id.clone(), outcome.class.clone(), Status::Unselected)
            });
        }
    }
}
