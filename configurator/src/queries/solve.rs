//! The best variant for a requirement list.

use mortise_model::{Condition, Diagnostic, Family, Plan, RequirementList, ValueId, ValueSet, Variant};

use crate::choice::{slots_meeting, slots_under};
use crate::error::refused_by_checker;
use crate::formula::{Exact, Lowering, assignment};
use crate::optimize::{Goal, Ties, optimize};
use crate::{Budget, Choice, Error};

/// A variant that has passed the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
    solve_near(family, requirements, &[], budget)
}

/// Like [`solve`], but keeping as many of `earlier` as can be, before any default or objective counts.
///
/// # Errors
/// If the budget is spent before any answer, or the family's numbers are too large.
pub fn solve_near(
    family: &Family,
    requirements: &RequirementList,
    earlier: &[Choice],
    budget: &Budget,
) -> Result<Option<Offer>, Error> {
    let mut whole = vec![None; family.variables.len()];
    earlier.iter().for_each(|choice| whole[choice.variable.index()] = Some(choice.value));
    if family.process.is_empty()
        && let Some(whole) = whole.into_iter().collect::<Option<Vec<_>>>()
        && let (Ok(true), Ok(variant)) = (family.meets(&whole, requirements), family.check(&whole))
    {
        return Ok(Some(Offer { variant, optimal: true }));
    }
    let within = slots_meeting(family, requirements);
    let offer = best_within(family, within, &requirements.conditions, earlier, 1, budget)?.pop();
    match &offer {
        Some(offer) if !family.meets(offer.variant.assignment(), requirements)? => {
            Err(Diagnostic::new("the checker refused a solution: it does not meet the requirements").into())
        }
        _ => Ok(offer),
    }
}

/// The `most` best variants with all of `choices`, in the order that [`solve`] describes. There are fewer if the family
/// has no more, or if the budget runs out, which the last one then shows by not being optimal.
///
/// # Errors
/// If the budget is spent before any answer, or the family's numbers are too large.
pub fn best(family: &Family, choices: &[Choice], most: usize, budget: &Budget) -> Result<Vec<Offer>, Error> {
    best_within(family, slots_under(family, choices), &[], &[], most, budget)
}

fn best_within(
    family: &Family,
    within: Vec<ValueSet>,
    conditions: &[Condition],
    earlier: &[Choice],
    most: usize,
    budget: &Budget,
) -> Result<Vec<Offer>, Error> {
    let mut offers: Vec<Offer> = Vec::new();
    if within.iter().any(ValueSet::is_empty) {
        return Ok(offers);
    }
    let mut lowering = Lowering::new(family, within);
    let mut constraints = [lowering.rules()?, lowering.conditions(conditions)?].concat();
    let mut goals =
        if earlier.is_empty() { Vec::new() } else { Goal::most_of(&lowering.formula.choices(family, earlier)) };
    goals.extend(own_goals(family, &mut lowering)?);
    let mut formula = lowering.formula;
    while offers.len() < most && offers.last().is_none_or(|last| last.optimal) {
        budget.report("Finding the best variants", offers.len(), most);
        let solution = match (optimize(&mut formula, &constraints, &goals, Ties::Earliest, budget), offers.last_mut()) {
            (Ok(Some(solution)), _) => solution,
            (Ok(None), _) => break,
            (Err(error), None) => return Err(error),
            (Err(_), Some(last)) => {
                last.optimal = false;
                break;
            }
        };
        let variant = match family.process.is_empty() {
            true => family.check(&assignment(family, &solution.slots))?,
            false => checked_plan(family, &solution.slots)?.variant().clone(),
        };
        offers.push(Offer { variant, optimal: solution.optimal });
        if offers.len() < most {
            let differences: Vec<_> =
                family.variable_ids().zip(solution.slots).map(|(id, slot)| !formula.is(id, slot)).collect();
            constraints.push(formula.or(differences));
        }
    }
    Ok(offers)
}

/// The values behind `slots`, once the checker has found that they break no rule.
pub(crate) fn checked(family: &Family, slots: &[ValueId]) -> Result<Vec<Option<ValueId>>, Error> {
    let values = assignment(family, slots);
    if !family.process.is_empty() {
        checked_plan(family, slots)?;
    }
    match family.broken_rules(&values)?.first().map(|id| family.rule(*id)) {
        Some(broken) => Err(refused_by_checker("a solution", broken).into()),
        None => Ok(values),
    }
}

/// The plan behind `slots`, the last of which are the starts.
pub(crate) fn checked_plan(family: &Family, slots: &[ValueId]) -> Result<Plan, Diagnostic> {
    let starts: Vec<_> = slots[family.variables.len()..].iter().map(|slot| slot.0).collect();
    family.check_plan(&assignment(family, slots), &starts)
}

fn own_goals(family: &Family, lowering: &mut Lowering) -> Exact<Vec<Goal>> {
    let defaults = family.defaults_by_priority().into_iter().map(|id| lowering.keeps_default(id).map(Goal::Prefer));
    let mut goals = defaults.collect::<Exact<Vec<_>>>()?;
    for objective in &family.objectives {
        goals.push(lowering.cost(objective).and_then(|term| Goal::minimize(&mut lowering.formula, term))?);
    }
    Ok(goals)
}
