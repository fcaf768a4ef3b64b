//! The best variant for a requirement list.

use mortise_model::{Family, RequirementList, ValueSet, Variant};

use crate::formula::{Exact, Lowering, all_slots, assignment};
use crate::optimize::{Goal, optimize};
use crate::{Budget, Error};

/// A variant that has passed the checker.
#[derive(Clone, Debug)]
pub struct Offer {
    /// The variant.
    pub variant: Variant,
    /// Whether it is proved to be the best. It is not if the budget ran out first.
    pub optimal: bool,
}

/// The best variant that meets `requirements`, or `None` if it is proved that there is none.
///
/// Defaults come first, those of requirements before those of other variables and otherwise in the order of
/// declaration; each is kept if it can be. Then come the objectives in their order. Of variants that are still equal,
/// the one with the earlier value in the earlier variable wins.
///
/// # Errors
/// If the budget is spent before any answer, or the family's numbers are too large.
pub fn solve(family: &Family, requirements: &RequirementList, budget: &Budget) -> Result<Option<Offer>, Error> {
    let mut within = all_slots(family);
    for requirement in &requirements.requirements {
        let slots = &mut within[requirement.variable.index()];
        *slots = slots.intersection(&requirement.values(family));
    }
    best_within(family, within, budget)
}

pub(crate) fn best_within(family: &Family, within: Vec<ValueSet>, budget: &Budget) -> Result<Option<Offer>, Error> {
    if within.iter().any(ValueSet::is_empty) {
        return Ok(None);
    }
    let mut lowering = Lowering::new(family, within);
    let (rules, goals) = (lowering.rules()?, goals(family, &mut lowering)?);
    let Some(solution) = optimize(&lowering.formula, &rules, &goals, budget)? else { return Ok(None) };
    Ok(Some(Offer { variant: family.check(&assignment(family, &solution.slots))?, optimal: solution.optimal }))
}

fn goals(family: &Family, lowering: &mut Lowering) -> Exact<Vec<Goal>> {
    let mut goals = family
        .defaults_by_priority()
        .into_iter()
        .map(|id| lowering.keeps_default(id).map(Goal::Prefer))
        .collect::<Exact<Vec<_>>>()?;
    for objective in &family.objectives {
        let sign = if objective.goal == mortise_model::Goal::Minimize { 1 } else { -1 };
        let term = lowering.ordering(&objective.value).and_then(|term| lowering.formula.sum(0, [(sign, term)]))?;
        goals.push(Goal::minimize(&mut lowering.formula, term)?);
    }
    Ok(goals)
}
