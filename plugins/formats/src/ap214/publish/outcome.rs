//! What operators make of single values.

use std::sync::Arc;

use mortise_model::{Datum, Number, Op, Pattern, Quantity};

use super::limits::{Excess, Spelled};

/// The value of an expression in one case. Numbers are in base units.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Outcome {
    Missing,
    Truth(bool),
    Text(Arc<str>),
    Number(Number),
}

impl Outcome {
    pub(super) fn of(datum: &Datum) -> Spelled<Self> {
        Ok(match datum {
            Datum::Bool(truth) => Self::Truth(*truth),
            Datum::Text(text) => Self::Text(text.clone()),
            Datum::Number(quantity) => Self::Number(quantity.base().ok_or(Excess::Inexact)?),
        })
    }

    pub(super) fn matches(&self, patterns: &[Pattern]) -> Self {
        let base = |end: &Option<Quantity>| end.as_ref().and_then(Quantity::base);
        let accepts = |pattern: &Pattern| match (pattern, self) {
            (Pattern::Is(datum), _) => Self::of(datum).is_ok_and(|value| value == *self),
            (Pattern::Between(from, to), Self::Number(number)) => {
                base(from).is_none_or(|from| from <= *number) && base(to).is_none_or(|to| *number <= to)
            }
            (Pattern::Between(..), _) => false,
        };
        if *self == Self::Missing { Self::Missing } else { Self::Truth(patterns.iter().any(accepts)) }
    }

    pub(super) fn unary(&self, op: Op) -> Self {
        match (op, self) {
            (Op::Count, _) => Self::Number(Number::whole((*self == Self::Truth(true)).into())),
            (Op::Not, Self::Truth(truth)) => Self::Truth(!truth),
            (Op::Negate, Self::Number(number)) => Self::Number(-*number),
            (Op::Abs, Self::Number(number)) => Self::Number(number.abs()),
            (Op::Floor, Self::Number(number)) => Self::Number(number.floor()),
            (Op::Ceil, Self::Number(number)) => Self::Number(number.ceil()),
            (Op::Round, Self::Number(number)) => Self::Number(number.round()),
            _ => Self::Missing,
        }
    }

    /// `If` is the form without an `else`, and `AllAlike` is an "and" that needs both of its operands.
    pub(super) fn binary(&self, op: Op, other: &Self) -> Spelled<Self> {
        let either_is = |value: Self| *self == value || *other == value;
        Ok(match (op, self, other) {
            (Op::If, Self::Truth(true), _) | (Op::Otherwise, Self::Missing, _) => other.clone(),
            (Op::If, ..) => Self::Missing,
            (Op::Otherwise, ..) => self.clone(),
            (Op::And, ..) if either_is(Self::Truth(false)) => Self::Truth(false),
            (Op::Or, ..) if either_is(Self::Truth(true)) => Self::Truth(true),
            _ if either_is(Self::Missing) => Self::Missing,
            (Op::And | Op::Or, ..) => self.clone(),
            (Op::AllAlike, ..) => Self::Truth(!either_is(Self::Truth(false))),
            (Op::Equal | Op::Iff, ..) => Self::Truth(self == other),
            (Op::NotEqual | Op::Xor, ..) => Self::Truth(self != other),
            (_, Self::Number(a), Self::Number(b)) => arithmetic(op, *a, *b).ok_or(Excess::Inexact)?,
            _ => return Err(Excess::Inexact),
        })
    }
}

fn arithmetic(op: Op, a: Number, b: Number) -> Option<Outcome> {
    Some(match op {
        Op::Less => Outcome::Truth(a < b),
        Op::LessOrEqual => Outcome::Truth(a <= b),
        Op::Greater => Outcome::Truth(a > b),
        Op::GreaterOrEqual => Outcome::Truth(a >= b),
        Op::Add => Outcome::Number(a.plus(b)?),
        Op::Multiply => Outcome::Number(a.times(b)?),
        Op::Divide => Outcome::Number(a.over(b)?),
        Op::Modulo => Outcome::Number(a.minus(a.over(b)?.floor().times(b)?)?),
        Op::Min => Outcome::Number(a.min(b)),
        Op::Max => Outcome::Number(a.max(b)),
        _ => return None,
    })
}
