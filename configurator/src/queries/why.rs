//! Explains why choices clash, and why a value is excluded or forced.
//!
//! A reason is a minimal unsatisfiable subset of the choices and rules, under the premise that the value is taken (for
//! an excluded one) or that it is not (for a forced one).

use mortise_model::{Family, RuleId};

use crate::formula::{Cond, Lowering, all_slots};
use crate::queries::minimal_conflict::ConflictFinder;
use crate::{Budget, Choice, Error};

/// Choices and rules that together have some effect, which they do not have without any one of them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reason {
    /// The choices, oldest first.
    pub choices: Vec<Choice>,
    /// The rules, in the family's order.
    pub rules: Vec<RuleId>,
}

impl Reason {
    /// One line for each choice, and one for each rule in its author's words.
    pub fn lines(&self, family: &Family) -> Vec<String> {
        let choices = self.choices.iter().map(|choice| format!("Choice: {}", choice.describe(family)));
        choices.chain(self.rules.iter().map(|id| format!("Rule: {}", family.rule(*id).text))).collect()
    }
}

/// Where a value stands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Some variants have it, and some do not.
    Open,
    /// No variant has it.
    Excluded(Reason),
    /// Every variant has it.
    Forced(Reason),
}

/// Why no variant has all of `choices`, or `None` if one does.
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn conflict(family: &Family, choices: &[Choice], budget: &Budget) -> Result<Option<Reason>, Error> {
    reason_against(family, choices, None, budget)
}

/// Why `choices` rule out that `premise` is taken (if true) or that it is not (if false).
pub(crate) fn reason_against(
    family: &Family,
    choices: &[Choice],
    premise: Option<(Choice, bool)>,
    budget: &Budget,
) -> Result<Option<Reason>, Error> {
    let mut lowering = Lowering::new(family, all_slots(family));
    let rules = lowering.rules()?;
    let mut formula = lowering.formula;
    let demands = formula.choices(family, choices);
    let premise = premise.map_or(Cond::TRUE, |(choice, taken)| {
        let cond = formula.choices(family, &[choice])[0];
        if taken { cond } else { !cond }
    });
    let clash = ConflictFinder::new(&formula, &[premise], &demands, &rules).find(&formula, premise, budget)?;
    Ok(clash.map(|clash| Reason { choices: clash.demands.iter().map(|at| choices[*at]).collect(), rules: clash.rules }))
}
