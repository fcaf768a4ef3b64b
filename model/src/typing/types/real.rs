//! The units of real numbers.

use super::{Checked, Type, either, ensure, product_unit};
use crate::{Diagnostic, Dimension, Number, Op, Unit};

/// `None` where real numbers make no difference.
pub(super) fn apply(op: Op, operands: &[&Type]) -> Checked<Option<Type>> {
    if !op.is_real() && !operands.iter().any(|operand| matches!(operand, Type::Real(_))) {
        return Ok(None);
    }
    let unit = |at: usize| operands[at].expect_number().map(|(unit, ..)| unit);
    Ok(Some(Type::Real(match op {
        Op::Add | Op::Negate | Op::Min | Op::Max | Op::Abs => either(operands).and_then(|_| unit(0))?.clone(),
        Op::Multiply | Op::Divide => product_unit(unit(0)?, unit(1)?, op == Op::Divide)?,
        Op::Floor | Op::Ceil | Op::Round | Op::Exp | Op::Log | Op::Pi => {
            let plain = operands.iter().try_for_each(|operand| operand.expect_dimension(&Unit::NONE));
            plain.map(|()| Unit::NONE).map_err(|fault| fault.with_hint("divide it by its unit, as in `x / 1 m`"))?
        }
        Op::Power => operands[1].expect_dimension(&Unit::NONE).and_then(|()| power(unit(0)?, operands[1]))?,
        Op::Interpolate => curve(operands).and_then(|()| unit(2))?.clone(),
        Op::Modulo | Op::AllAlike | Op::AllDifferent => {
            return Err(Diagnostic::new(format!("`{}` cannot take real numbers", op.name().replace('_', " "))));
        }
        _ => return Ok(None),
    })))
}

fn constant(ty: &Type) -> Option<Number> {
    if let Type::Number { least, most, .. } = ty { Some(*least).filter(|least| least == most) } else { None }
}

fn power(base: &Unit, exponent: &Type) -> Checked<Unit> {
    if base.dimension() == Dimension::NONE {
        return Ok(Unit::NONE);
    }
    let dimension = constant(exponent).and_then(|exponent| base.dimension().power(exponent));
    let fault = || Diagnostic::new(format!("unit mismatch: this power of {base} is no unit"));
    dimension
        .map(Unit::base)
        .ok_or_else(|| fault().with_hint(format!("divide the base by its unit, as in `(x / 1 {base}) ^ 0.8`")))
}

fn curve(operands: &[&Type]) -> Checked<()> {
    ensure(operands.len() % 2 == 1, "each point of a curve has an x and a y")?;
    let points = operands[1..].chunks(2);
    points
        .clone()
        .try_for_each(|point| operands[0].expect_alike(point[0]).and_then(|()| operands[2].expect_alike(point[1])))?;
    let xs: Option<Vec<_>> = points.map(|point| constant(point[1]).and(constant(point[0]))).collect();
    ensure(
        xs.is_some_and(|xs| xs.is_sorted_by(|a, b| a < b)),
        "the points of a curve must be fixed numbers, with x ascending",
    )
}
