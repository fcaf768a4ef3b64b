//! What one element or order asks of a family.

use crate::{Family, Pattern, ValueSet, VarId};

/// What is asked of one variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Requirement {
    /// The variable. It must be present.
    pub variable: VarId,
    /// The values that would do. They need not be in the variable's domain.
    pub accepts: Vec<Pattern>,
    /// Where it was stated, for people: `Pset_DoorCommon.FireRating`, `--set`.
    pub origin: String,
}

impl Requirement {
    /// The values of the variable's domain that meet it.
    pub fn values(&self, family: &Family) -> ValueSet {
        family.variable(self.variable).domain.matching(&self.accepts)
    }

    /// In words: `fire = EI30`, `acoustic at least 32 dB`.
    pub fn describe(&self, family: &Family) -> String {
        let accepts: Vec<_> = self.accepts.iter().map(Pattern::to_string).collect();
        let is_limit = matches!(self.accepts[..], [Pattern::Between(None, _) | Pattern::Between(_, None)]);
        format!("{} {}{}", family.variable(self.variable).name, if is_limit { "" } else { "= " }, accepts.join(" or "))
    }
}

/// The requirements of one element or order, derived from the template that a family's requirements form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct RequirementList {
    /// All must be met.
    pub requirements: Vec<Requirement>,
}

impl RequirementList {
    /// Puts `requirement` in place of those on the same variable, and returns them.
    pub fn replace(&mut self, requirement: Requirement) -> Vec<Requirement> {
        let replaced = self.requirements.extract_if(.., |old| old.variable == requirement.variable).collect();
        let at = self.requirements.partition_point(|old| old.variable < requirement.variable);
        self.requirements.insert(at, requirement);
        replaced
    }
}
