//! Logic, arithmetic, and the operators on strings and aggregates.

use super::{Evaluated, Evaluator, Stop, unexpected};
use crate::express::code::{Operator, Truth};
use crate::express::tree::AggregateKind;
use crate::validate::value::{Data, Val, common, distinct, without};

pub(super) fn truth(value: &Val) -> Evaluated<Truth> {
    match value.data {
        Data::Truth(truth) => Ok(truth),
        Data::Indeterminate => Ok(Truth::Unknown),
        _ => Err(unexpected("a truth value", value)),
    }
}

pub(super) fn number(value: &Val) -> Evaluated<f64> {
    value.number().ok_or_else(|| unexpected("a number", value))
}

pub(super) fn real(number: f64) -> Evaluated {
    if number.is_finite() { Ok(Data::Real(number).into()) } else { Err(undefined()) }
}

fn undefined() -> Stop {
    Stop::Fault("it divides by zero, overflows, or leaves the domain of a function".into())
}

impl Evaluator<'_> {
    pub(super) fn apply(&mut self, operator: Operator, left: Val, right: Val) -> Evaluated {
        use Operator::{Add, And, Combine, Div, Divide, Mod, Multiply, Or, Power, Subtract, Xor};
        let result = match (operator, &left.data, &right.data) {
            (And, ..) => truth(&left)?.min(truth(&right)?).into(),
            (Or, ..) => truth(&left)?.max(truth(&right)?).into(),
            (Xor, ..) => {
                let (left, right) = (truth(&left)?, truth(&right)?);
                left.max(right).min(!left.min(right)).into()
            }
            _ if !matches!(operator, Add | Subtract | Multiply | Divide | Div | Mod | Power | Combine) => {
                self.compare(operator, &left, &right)?.into()
            }
            (_, Data::Indeterminate, _) | (_, _, Data::Indeterminate) => Val::default(),
            (Combine, ..) => self.combine(&left, &right)?,
            (Add, Data::Text(a), Data::Text(b)) => self.made(Data::Text([&**a, b].concat().into()).into())?,
            (Add, Data::Binary(a), Data::Binary(b)) => self.made(Data::Binary([&**a, b].concat().into()).into())?,
            (Add, _, Data::Aggregate(_)) | (Add | Subtract | Multiply, Data::Aggregate(_), _) => {
                self.spend((left.bulk().size as usize + right.bulk().size as usize) / 4)?;
                self.made(aggregates(operator, &left, &right))?
            }
            _ => arithmetic(operator, &left, &right)?,
        };
        Ok(result)
    }
}

/// How many aggregates lie inside each other, going by their first elements.
fn rank(value: &Val) -> usize {
    value.as_aggregate().map_or(0, |aggregate| 1 + aggregate.items.first().map_or(0, rank))
}

fn aggregates(operator: Operator, left: &Val, right: &Val) -> Val {
    // An operand is an element if it is no aggregate, or one like the other's elements.
    let side = |value: &'_ Val, other: &Val| {
        value.as_aggregate().is_some_and(|it| it.items.is_empty() || rank(value) >= rank(other))
    };
    let sides = [(left, side(left, right)), (right, side(right, left))].map(|(value, is_whole)| {
        value
            .as_aggregate()
            .filter(|_| is_whole)
            .map_or((AggregateKind::Any, std::slice::from_ref(value)), |it| (it.kind, &it.items[..]))
    });
    let [(left_kind, left), (right_kind, right)] = sides;
    let kind = match (left_kind, right_kind) {
        (AggregateKind::Any, kind) => kind,
        (_, AggregateKind::Set) if operator == Operator::Multiply => AggregateKind::Set,
        (kind, _) => kind,
    };
    let items = match (operator, kind) {
        (Operator::Add, AggregateKind::Set) if left_kind == kind => [left, &without(&distinct(right), left)].concat(),
        (Operator::Add, AggregateKind::Set) => distinct(&[left, right].concat()),
        (Operator::Add, _) => [left, right].concat(),
        (Operator::Subtract, _) => without(left, right),
        _ => common(left, right),
    };
    Val::aggregate(kind, items)
}

fn arithmetic(operator: Operator, left: &Val, right: &Val) -> Evaluated {
    let (a, b) = (number(left)?, number(right)?);
    let whole = match (operator, &left.data, &right.data) {
        (Operator::Add, Data::Integer(a), Data::Integer(b)) => a.checked_add(*b),
        (Operator::Subtract, Data::Integer(a), Data::Integer(b)) => a.checked_sub(*b),
        (Operator::Multiply, Data::Integer(a), Data::Integer(b)) => a.checked_mul(*b),
        (Operator::Power, Data::Integer(a), Data::Integer(b)) => u32::try_from(*b).ok().and_then(|b| a.checked_pow(b)),
        (Operator::Div | Operator::Mod, ..) => {
            let [a, b] = [(left, a), (right, b)].map(|(value, real)| value.integer().unwrap_or(real as i64));
            // The remainder has the sign of the divisor.
            let rest = a.checked_rem_euclid(b).map(|rest| if b < 0 && rest != 0 { rest + b } else { rest });
            let result =
                rest.and_then(
                    |rest| if operator == Operator::Mod { Some(rest) } else { a.checked_sub(rest)?.checked_div(b) },
                );
            Some(result.ok_or_else(undefined)?)
        }
        _ => None,
    };
    match (whole, operator) {
        (Some(whole), _) => Ok(Data::Integer(whole).into()),
        (_, Operator::Add) => real(a + b),
        (_, Operator::Subtract) => real(a - b),
        (_, Operator::Multiply) => real(a * b),
        (_, Operator::Power) => real(a.powf(b)),
        _ => real(a / b),
    }
}
