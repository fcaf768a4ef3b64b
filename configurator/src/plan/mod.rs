//! Finds the best plan, and the variant that it makes, by constraint-based scheduling.
//!
//! The product and its process go as one problem to Pumpkin, a lazy clause generation solver, which reasons on the
//! bounds of times and has a cumulative propagator. If the numbers do not fit its 32 bits, the SAT optimiser is used.

mod search;
mod translate;

use mortise_model::{Body, Diagnostic, Expr, Family, Objective, Plan, Timing, ValueSet};

use crate::choice::slots_under;
use crate::formula::{Cond, Cumulative, Exact, Int, Lowering};
use crate::optimize::{Goal, Solution, Ties, optimize};
use crate::queries::solve::checked_plan;
use crate::{Budget, Choice, Error};

/// A plan that has passed the checker.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planned {
    /// The plan.
    pub plan: Plan,
    /// Whether it is proved to be the best. It is not if the budget ran out first.
    pub optimal: bool,
}

/// The best plan for a variant with all of `choices`, or `None` if it is proved that there is none.
///
/// `first` counts most. Then come the defaults, the objectives of the process, the makespan, and the objectives of the
/// family. No activity waits without need.
///
/// # Errors
/// If the family has no process, the budget is spent before any answer, or the family's numbers are too large.
pub fn plan(
    family: &Family,
    choices: &[Choice],
    first: Option<&Objective>,
    budget: &Budget,
) -> Result<Option<Planned>, Error> {
    if family.process.is_empty() {
        let fault = Diagnostic::new(format!("family {} has no activities to plan", family.name));
        return Err(fault.with_hint("declare them as in `activity cut { lasts 2 h }`").into());
    }
    let within = slots_under(family, choices);
    if within.iter().any(ValueSet::is_empty) {
        return Ok(None);
    }
    budget.report("Planning", 0, 0);
    let solution = match scheduling_problem(family, within.clone(), first) {
        Ok(problem) => problem.solve(budget)?,
        // Pumpkin has 32 bits.
        Err(_) => by_sat(family, within, first, budget)?,
    };
    let checked = |it: Solution| Ok(Planned { plan: checked_plan(family, &it.slots)?, optimal: it.optimal });
    solution.map(checked).transpose()
}

/// The terms to make least, most important first.
fn costs(family: &Family, lowering: &mut Lowering, first: Option<&Objective>) -> Exact<Vec<Int>> {
    let mut costs = Vec::from_iter(first.map(|objective| lowering.cost(objective)).transpose()?);
    for id in family.defaults_by_priority() {
        costs.push(lowering.keeps_default(id).and_then(|keeps| lowering.formula.count([!keeps]))?);
    }
    let makespan = Objective::new(String::new(), mortise_model::Goal::Minimize, Expr::Timing(Timing::Makespan));
    for objective in family.process.objectives.iter().chain([&makespan]).chain(&family.objectives) {
        costs.push(lowering.cost(objective)?);
    }
    Ok(costs)
}

fn scheduling_problem(family: &Family, within: Vec<ValueSet>, first: Option<&Objective>) -> Exact<search::Problem> {
    let mut lowering = Lowering::new(family, within);
    // Pumpkin reasons on bounds, which splitting a comparison into its cases would hide.
    lowering.formula.most_splits = 0;
    let mut rules = Vec::<Cond>::new();
    let mut resources = Vec::<Cumulative>::new();
    for rule in &family.rules {
        let sure = match (&rule.applies, &rule.body) {
            (None, Body::Condition(Expr::Timing(Timing::Suffices(id)))) => lowering.cumulative(*id)?,
            _ => None,
        };
        if !sure.as_ref().is_some_and(|sure| sure.is_exact) {
            rules.push(lowering.rule(rule)?);
        }
        resources.extend(sure);
    }
    let costs = costs(family, &mut lowering, first)?;
    translate::problem(lowering.formula, &rules, &resources, &costs)
}

fn by_sat(
    family: &Family,
    within: Vec<ValueSet>,
    first: Option<&Objective>,
    budget: &Budget,
) -> Result<Option<Solution>, Error> {
    let mut lowering = Lowering::new(family, within);
    let rules = lowering.rules()?;
    let costs = costs(family, &mut lowering, first)?;
    let mut formula = lowering.formula;
    let goals = costs.into_iter().map(|cost| Goal::minimize(&mut formula, cost)).collect::<Exact<Vec<_>>>()?;
    // Ties are then broken on the starts too, which makes them early.
    formula.visible = formula.within.len();
    optimize(&mut formula, &rules, &goals, Ties::Earliest, budget)
}
