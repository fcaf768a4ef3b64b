//! Demands on what a family only provides, and has no variable for.

use std::cmp::Ordering;

use crate::requirement::performance::{compare, is_same};
use crate::{Datum, Demand, Expr, Family, Op, Pattern, Performance, RequirementList, Sieve, Target};

/// Tests the values of a provided property.
struct Meets<'a> {
    demand: &'a Demand,
    performance: Option<Performance>,
}

impl Meets<'_> {
    fn is_among(&self, value: &Datum, is_meant: impl Fn(&Datum) -> bool) -> bool {
        let is_within = |end: &Option<_>, outside| {
            end.clone().is_none_or(|end| compare(value, &Datum::Number(end)).is_some_and(|order| order != outside))
        };
        self.demand.values.iter().any(|pattern| match pattern {
            Pattern::Is(asked) => is_meant(asked),
            Pattern::Between(from, to) => is_within(from, Ordering::Less) && is_within(to, Ordering::Greater),
        })
    }

    fn is_at_least(&self, a: &Datum, b: &Datum) -> bool {
        let by_rating = || Some(self.performance?.rating(a)?.covers(self.performance?.rating(b)?));
        by_rating().or_else(|| compare(a, b).map(Ordering::is_ge)).unwrap_or(false)
    }
}

impl Sieve for Meets<'_> {
    fn accepts(&self, value: &Datum) -> bool {
        let (reaches, is_within) = (|it: &Datum| self.is_at_least(value, it), |it: &Datum| self.is_at_least(it, value));
        match (self.demand.op, self.performance) {
            (Op::Equal, Some(performance)) => self.is_among(value, |asked| performance.covers(value, asked)),
            (Op::Equal, None) => self.is_among(value, |asked| is_same(value, asked)),
            (Op::NotEqual, _) => !self.is_among(value, |asked| is_same(value, asked)),
            (Op::GreaterOrEqual, _) => self.is_among(value, reaches),
            (Op::Greater, _) => self.is_among(value, |asked| reaches(asked) && !is_within(asked)),
            (Op::LessOrEqual, _) => self.is_among(value, is_within),
            _ => self.is_among(value, |asked| is_within(asked) && !reaches(asked)),
        }
    }
}

/// The condition that a provided value meets a demand. `None` if that cannot be said exactly.
pub(super) fn meets(family: &Family, value: &Expr, demand: &Demand, performance: Option<Performance>) -> Option<Expr> {
    family.gives(value, &Meets { demand, performance })
}

struct HasTwoLeaves;

impl Sieve for HasTwoLeaves {
    fn accepts(&self, operation: &Datum) -> bool {
        operation.to_string().to_uppercase().starts_with("DOUBLE_DOOR")
    }
}

impl Family {
    /// What a door's way of opening asks beyond the variable that reads it: a double door must stay one.
    #[doc(hidden)]
    pub fn leaves_for(&self, operation: &Datum, origin: &str) -> Option<RequirementList> {
        let is_operation = |target: &Target| matches!(target, Target::TypeAttribute(name) if name == "OperationType");
        let provision = self.provides.iter().find(|it| is_operation(&it.target) && HasTwoLeaves.accepts(operation))?;
        let holds = self.has_two_leaves(&provision.value).filter(|holds| holds.as_truth() != Some(true))?;
        // A requirement on one variable can be overruled, which a condition cannot.
        Some(match self.as_requirement(&holds, origin) {
            Some(requirement) => RequirementList::from_iter([requirement]),
            None => RequirementList::from_iter(self.condition(holds, "it has two leaves".into(), origin.into())),
        })
    }

    /// Goes into the branches, so that the condition names only the variables that matter.
    fn has_two_leaves(&self, operation: &Expr) -> Option<Expr> {
        let Expr::Apply(Op::If, operands) = operation else { return self.gives(operation, &HasTwoLeaves) };
        let whens = [operands[0].clone(), operands[0].clone().negated()].map(Expr::or_false);
        let each =
            whens.into_iter().zip(&operands[1..]).map(|(when, it)| Some(Expr::all([when, self.has_two_leaves(it)?])));
        Some(Expr::any(each.collect::<Option<Vec<_>>>()?))
    }
}
