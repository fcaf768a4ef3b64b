//! Why a form does not offer a value, and what would make room for it.

use mortise_configurator::{Budget, Choice, Concession};
use mortise_model::VarId;

use crate::decide::merge_requirements::Inquiry;
use crate::project::form::Selection;
use crate::{Decision, Failure, Project, threads};

/// What stands against one value for some elements.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exclusion {
    /// The requirements, decisions and rules that rule it out together, as phrases for people.
    pub reasons: Vec<String>,
    /// Each gives all the elements a product with that value. There is none if an IDS or a binding list forbids it.
    pub repairs: Vec<Repair>,
}

/// A change to the decisions of some elements. What it chooses may overrule the model or a schedule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repair {
    /// The values to decide, beginning with the one that was excluded.
    pub chosen: Vec<Choice>,
    /// The variables whose decisions are to be withdrawn.
    pub withdrawn: Vec<VarId>,
}

impl Project {
    /// Why the [form](Project::form) of these elements does not offer `choice`, or `None` if it does.
    ///
    /// # Errors
    /// As for [`Project::form`].
    pub fn exclusion(
        &self,
        global_ids: &[&str],
        family: Option<&str>,
        choice: Choice,
        budget: &Budget,
    ) -> Result<Option<Exclusion>, Failure> {
        threads::run(|| {
            let project = self.including(global_ids, budget)?;
            Selection::new(&project, global_ids, family, budget)?.exclusion(choice)
        })
    }
}

impl Selection<'_> {
    fn exclusion(&self, choice: Choice) -> Result<Option<Exclusion>, Failure> {
        let (mut reasons, mut first) = (Vec::new(), None);
        for &element in &self.elements {
            let valid = &self.valid_values(element)?[choice.variable.index()];
            if choice.value.map_or(valid.absent, |value| valid.values.contains(value)) {
                continue;
            }
            first.get_or_insert(element);
            for reason in self.reasons_against(element, choice)? {
                if !reasons.contains(&reason) {
                    reasons.push(reason);
                }
            }
        }
        if let Some(element) = first {
            return Ok(Some(Exclusion { reasons, repairs: self.room_for(element, choice)? }));
        }
        let is_shared = self.elements.iter().any(|at| self.shared_variables(*at).contains(&choice.variable));
        if !is_shared || self.gives_products(&[choice], &[])? {
            return Ok(None);
        }
        let name = &self.family().variable(choice.variable).name;
        Ok(Some(Exclusion {
            reasons: vec![format!("the other elements that must have the same {name}")],
            repairs: vec![],
        }))
    }

    /// The value that the element's group shares is left open, if it is that of `variable`.
    fn inquiry_under(&self, element: usize, decision: &Decision, variable: VarId) -> Result<Inquiry, Failure> {
        let brief = &self.project.brief;
        let mut inquiry = brief.inquiry(element, self.family, Some(decision));
        self.project.agreement.bind(brief, element, &mut inquiry, Some(&self.family().variable(variable).name))?;
        Ok(inquiry)
    }

    fn reasons_against(&self, element: usize, choice: Choice) -> Result<Vec<String>, Failure> {
        let brief = &self.project.brief;
        if let Some(obstacle) = brief.model.building().obstacle(&brief.elements[element]) {
            return Ok(vec![obstacle]);
        }
        let mut others = self.decision(element);
        others.withdraw(self.family(), choice.variable);
        let inquiry = self.inquiry_under(element, &others, choice.variable)?;
        let unreadable = inquiry.problems.iter().filter(|problem| problem.variable != Some(choice.variable));
        let unreadable: Vec<_> = unreadable.map(|problem| problem.words.clone()).collect();
        if !unreadable.is_empty() {
            return Ok(unreadable);
        }
        // The value is known to be excluded, so only the time limit can hide the conflict.
        let (conflict, _) = self.solver.why_not(&inquiry, &[choice])?.ok_or(Failure::Interrupted)?;
        Ok(conflict.parts(self.family()).collect())
    }

    /// Each is tried, since no decision overrules an IDS or a group.
    fn room_for(&self, element: usize, choice: Choice) -> Result<Vec<Repair>, Failure> {
        let alone = Repair { chosen: vec![choice], withdrawn: Vec::new() };
        if self.gives_products(&alone.chosen, &[])? {
            return Ok(vec![alone]);
        }
        let mut decision = self.decision(element);
        decision.choose(self.family(), choice);
        let inquiry = self.inquiry_under(element, &decision, choice.variable)?;
        let decided: Vec<_> = decision.choices(self.family()).map(|it| it.variable).collect();
        let mut repairs = Vec::new();
        for concessions in self.solver.concessions(&inquiry, choice.variable)? {
            let Some(changes) = concessions.iter().map(|it| self.as_change(it)).collect::<Option<Vec<_>>>() else {
                continue;
            };
            // Taking a decision back is better than replacing it with one that the user never wanted.
            for withdraws in [true, false] {
                let mut repair = alone.clone();
                for (variable, value) in changes.iter().copied() {
                    match value {
                        Some(value) if !(withdraws && decided.contains(&variable)) => repair.chosen.push(value),
                        _ => repair.withdrawn.push(variable),
                    }
                }
                if self.gives_products(&repair.chosen, &repair.withdrawn)? {
                    repairs.push(repair);
                    break;
                }
            }
        }
        Ok(repairs)
    }

    /// A variable with its new value, or without one if it only has to be there.
    fn as_change(&self, concession: &Concession) -> Option<(VarId, Option<Choice>)> {
        match concession {
            Concession::Without(condition) => Some((condition.absent()?, None)),
            other => self.as_choice(other).map(|choice| (choice.variable, Some(choice))),
        }
    }
}
