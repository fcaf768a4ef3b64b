//! Finds the fewest choices to withdraw, by enumerating minimal correction sets (MCSes) in order of size.
//!
//! Each set takes one MaxSAT search with the choices as soft constraints. A blocking clause then rules out that set and
//! its supersets.

use mortise_model::{Family, ValueSet};

use crate::choice::slots_under;
use crate::formula::Lowering;
use crate::optimize::{Goal, Ties, optimize};
use crate::queries::solve::checked;
use crate::{Budget, Choice, Error};

/// Up to `most` sets of `choices` whose withdrawal leaves a variant with all of `kept`.
///
/// The smallest come first, and of equal ones that which spares the earlier choices. None contains another. The list
/// is empty if `kept` alone has no variant, and holds one empty set if nothing needs to go.
///
/// # Errors
/// If the budget is spent before the first is proved smallest, or the family's numbers are too large.
pub fn repairs(
    family: &Family,
    kept: &[Choice],
    choices: &[Choice],
    most: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Choice>>, Error> {
    let within = slots_under(family, kept);
    if within.iter().any(ValueSet::is_empty) {
        return Ok(Vec::new());
    }
    let mut lowering = Lowering::new(family, within);
    let mut constraints = lowering.rules()?;
    let mut formula = lowering.formula;
    let stays = formula.choices(family, choices);
    let goals = Goal::most_of(&stays);
    let mut found = Vec::new();
    while found.len() < most {
        let best = optimize(&mut formula, &constraints, &goals, Ties::Any, budget);
        let solution = match best.and_then(|best| best.map(|best| best.proved()).transpose()) {
            Ok(Some(solution)) => solution,
            Err(error) if found.is_empty() => return Err(error),
            _ => break,
        };
        checked(family, &solution)?;
        let goes = |(choice, _): &(&Choice, _)| solution[choice.variable.index()] != choice.slot(family).1;
        let (withdrawn, conds): (Vec<Choice>, Vec<_>) = choices.iter().zip(stays.iter().copied()).filter(goes).unzip();
        constraints.push(formula.or(conds));
        found.push(withdrawn);
    }
    Ok(found)
}
