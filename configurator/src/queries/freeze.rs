//! Specialises a family to some choices by partial evaluation, which leaves only the decisions that are still open.
//!
//! Backbone probing gives the new domains, and constant folding under them shows which conditions and rules can go.

use mortise_model::{Expr, Family, Narrowing, Op, RuleId, ValueSet, VarId};

use crate::formula::{Cond, Lowering};
use crate::queries::domains::valid_slots;
use crate::{Budget, Choice, Error, Options};

/// The family of the variants that have all of `choices`, or `None` if none has. See [`Family::narrowed`].
///
/// # Errors
/// If the budget is spent first, or the family's numbers are too large.
pub fn freeze(family: &Family, choices: &[Choice], budget: &Budget) -> Result<Option<Family>, Error> {
    let Some(valid) = valid_slots(family, choices, budget)? else { return Ok(None) };
    let options = family.variables.iter().zip(&valid).map(|(variable, slots)| Options::of(variable, slots)).collect();
    let mut lowering = Lowering::new(family, valid);
    Ok(Some(family.narrowed(&mut Remainder { options, rules: lowering.rules()?, lowering })?))
}

/// Lowering folds away what the valid domains decide, and so shows which conditions are constant.
struct Remainder<'a> {
    options: Vec<Options>,
    rules: Vec<Cond>,
    lowering: Lowering<'a>,
}

impl Narrowing for Remainder<'_> {
    fn values(&self, variable: VarId) -> &ValueSet {
        &self.options[variable.index()].values
    }

    fn can_be_absent(&self, variable: VarId) -> bool {
        self.options[variable.index()].absent
    }

    fn truth(&mut self, expr: &Expr) -> Option<bool> {
        // Lowering a number would only cost time.
        let is_number = matches!(expr, Expr::Apply(Op::Add | Op::Multiply | Op::Divide | Op::Modulo | Op::Count, _));
        if is_number { None } else { self.lowering.constant_truth(expr) }
    }

    fn holds(&self, rule: RuleId) -> bool {
        self.rules[rule.index()] == Cond::TRUE
    }
}
