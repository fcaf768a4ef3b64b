//! What one element or order asks of a family.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use step_express::Diagnostic;

use crate::{Datum, Expr, Family, Op, Origin, Pattern, ValueSet, VarId};

/// What is asked of one variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Requirement {
    /// The variable. It must be present.
    pub variable: VarId,
    /// The values that would do. They need not be in the variable's domain.
    pub accepts: Vec<Pattern>,
    /// Where it was stated, for people: `Pset_DoorCommon.FireRating`, `doors.csv C7`.
    pub origin: String,
    /// The same for programs. It takes no part in comparisons.
    pub provenance: Origin,
}

impl Requirement {
    /// That `variable` has one of the values that it `accepts`.
    pub fn new(variable: VarId, accepts: Vec<Pattern>, origin: String) -> Self {
        Self { variable, accepts, origin, provenance: Origin::Other }
    }

    fn compared(&self) -> (VarId, &[Pattern], &str) {
        (self.variable, &self.accepts, &self.origin)
    }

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

/// What is asked of a product beyond single variables, such as a limit on a property that it provides.
#[derive(Clone, Debug)]
pub struct Condition {
    holds: Arc<Expr>,
    /// What is asked, in words.
    pub text: String,
    /// Where it was stated, for people.
    pub origin: String,
    /// The same for programs. It takes no part in comparisons.
    pub provenance: Origin,
}

/// Programs of release 0.1 compare what they have made, which has no provenance, with what Mortise has read.
macro_rules! compare_without_provenance {
    ($($name:ident)*) => {$(
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.compared() == other.compared()
            }
        }

        impl Eq for $name {}

        impl Hash for $name {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.compared().hash(state);
            }
        }
    )*};
}
compare_without_provenance!(Requirement Condition);

impl Condition {
    fn compared(&self) -> (&Expr, &str, &str) {
        (&self.holds, &self.text, &self.origin)
    }

    /// What must be true. Having no value is not enough.
    pub fn holds(&self) -> &Expr {
        &self.holds
    }

    /// The variable, if all that it asks is that this one is absent.
    pub fn absent(&self) -> Option<VarId> {
        let Expr::Apply(Op::Not, operands) = &*self.holds else { return None };
        if let [Expr::Present(variable)] = operands[..] { Some(variable) } else { None }
    }
}

impl Family {
    /// The condition that a variable is absent, if that is what `stated` says, as in `closer = none`.
    pub fn absence(&self, id: VarId, stated: &Datum, origin: &str) -> Option<Condition> {
        let variable = self.variable(id);
        variable.is_absent_by(stated).then(|| Condition {
            holds: Arc::new(Expr::Present(id).negated()),
            text: format!("{} = none", variable.name),
            origin: origin.to_owned(),
            provenance: Origin::Other,
        })
    }

    /// The condition that `holds` is true, for the requirement lists of this family.
    ///
    /// # Errors
    /// If it is not a condition on this family.
    pub fn condition(&self, holds: Expr, text: String, origin: String) -> Result<Condition, Diagnostic> {
        self.scope().infer(&holds)?.ty.expect_bool()?;
        Ok(Condition { holds: Arc::new(holds), text, origin, provenance: Origin::Other })
    }
}

/// The requirements of one element or order, derived from the template that a family's requirements form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RequirementList {
    /// All must be met.
    pub requirements: Vec<Requirement>,
    /// All must be true.
    pub conditions: Vec<Condition>,
}

impl RequirementList {
    /// The same list, with all of it known to come from `origin`.
    #[must_use]
    pub fn stated_by(mut self, origin: &Origin) -> Self {
        self.requirements.iter_mut().for_each(|asked| asked.provenance = origin.clone());
        self.conditions.iter_mut().for_each(|asked| asked.provenance = origin.clone());
        self
    }

    /// Adds all that `other` asks.
    pub fn append(&mut self, other: Self) {
        self.requirements.extend(other.requirements);
        self.conditions.extend(other.conditions);
    }
}

impl FromIterator<Requirement> for RequirementList {
    fn from_iter<I: IntoIterator<Item = Requirement>>(requirements: I) -> Self {
        Self { requirements: requirements.into_iter().collect(), conditions: Vec::new() }
    }
}

impl FromIterator<Condition> for RequirementList {
    fn from_iter<I: IntoIterator<Item = Condition>>(conditions: I) -> Self {
        Self { requirements: Vec::new(), conditions: conditions.into_iter().collect() }
    }
}
