//! Real numbers in double precision. A comparison with an undefined one is false.

use super::Value;
use crate::{Datum, Number, Op, Pattern, Quantity};

impl Value {
    pub(super) fn is_real(&self) -> bool {
        matches!(self, Self::Real(_))
    }

    pub(crate) fn real(&self) -> f64 {
        match self {
            Self::Real(real) => *real,
            Self::Number(number) => number.to_f64(),
            _ => f64::NAN,
        }
    }
}

pub(super) fn equation<'a>(op: Op, sides: &[Value], terms: impl Iterator<Item = &'a Value>, tolerance: f64) -> Value {
    let (gap, allowed) =
        ((sides[0].real() - sides[1].real()).abs(), tolerance * terms.map(|it| it.real().abs()).fold(0.0, f64::max));
    Value::Bool(if op == Op::Equal { gap <= allowed } else { gap > allowed })
}

pub(super) fn matches(real: f64, pattern: &Pattern, tolerance: f64) -> bool {
    let base = |quantity: &Quantity| quantity.base().map_or(f64::NAN, Number::to_f64);
    match pattern {
        Pattern::Is(Datum::Number(other)) => {
            (real - base(other)).abs() <= tolerance * real.abs().max(base(other).abs())
        }
        Pattern::Between(from, to) => {
            (from.as_ref().map_or(f64::MIN, base)..=to.as_ref().map_or(f64::MAX, base)).contains(&real)
        }
        Pattern::Is(_) => false,
    }
}

pub(super) fn apply(op: Op, values: &[Value], tolerance: f64) -> Value {
    let (at, all) = (|at: usize| values[at].real(), values.iter().map(Value::real));
    let real = match op {
        Op::Equal | Op::NotEqual => return equation(op, values, values.iter(), tolerance),
        Op::Less => return Value::Bool(at(0) < at(1)),
        Op::LessOrEqual => return Value::Bool(at(0) <= at(1)),
        Op::Greater => return Value::Bool(at(0) > at(1)),
        Op::GreaterOrEqual => return Value::Bool(at(0) >= at(1)),
        _ if all.clone().any(f64::is_nan) => f64::NAN,
        Op::Add => all.sum(),
        Op::Negate => -at(0),
        Op::Multiply => at(0) * at(1),
        Op::Divide => at(0) / at(1),
        Op::Min => all.fold(f64::INFINITY, f64::min),
        Op::Max => all.fold(f64::NEG_INFINITY, f64::max),
        Op::Abs => at(0).abs(),
        Op::Floor => at(0).floor(),
        Op::Ceil => at(0).ceil(),
        Op::Round => (at(0) + 0.5).floor(),
        Op::Power => at(0).powf(at(1)),
        Op::Exp => at(0).exp(),
        Op::Log => at(0).ln(),
        Op::Pi => std::f64::consts::PI,
        Op::Interpolate => {
            let after = (3..values.len()).step_by(2).find(|next| at(next - 2) <= at(0) && at(0) <= at(*next));
            after.map_or(f64::NAN, |next| {
                at(next - 1) + (at(next + 1) - at(next - 1)) * ((at(0) - at(next - 2)) / (at(next) - at(next - 2)))
            })
        }
        _ => f64::NAN,
    };
    Value::Real(if real.is_finite() { real } else { f64::NAN })
}
