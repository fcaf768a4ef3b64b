//! The leaves of a diagram.

use std::sync::Arc;

use mortise_model::{Datum, Expr, Number, Op, Quantity};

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

    /// What the model's evaluator makes of an expression on constants.
    pub(super) fn evaluate(expr: &Expr) -> Spelled<Self> {
        expr.constant().map_err(|_| Excess::Inexact)?.as_ref().map_or(Ok(Self::Missing), Self::of)
    }

    pub(super) fn literal(&self) -> Expr {
        match self {
            Self::Missing => Expr::apply(Op::If, [Expr::truth(false), Expr::truth(false)]),
            Self::Truth(truth) => Expr::truth(*truth),
            Self::Text(text) => Expr::Literal(Datum::Text(text.clone())),
            Self::Number(number) => Expr::Literal(Datum::Number(Quantity::plain(*number))),
        }
    }
}
