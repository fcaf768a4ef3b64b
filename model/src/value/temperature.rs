//! Kelvin against degrees Celsius.

use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{Datum, Dimension, Domain, Number, Quantity, ValueId};

/// A value that is stated on the other scale, in the unit of `domain`. `None` if it is anything else.
///
/// Neither IFC nor a unit tells a temperature from a difference of two, which has the same number on both scales.
/// The two readings lie 273.15 apart, so the domain tells: it is a difference only if that is nearer to its range.
pub(crate) fn on_scale_of(domain: &Domain, stated: &Datum) -> Option<Datum> {
    let unit = domain.unit().filter(|unit| [Dimension::KELVIN, Dimension::CELSIUS].contains(&unit.dimension()))?;
    let stated = match stated {
        Datum::Number(quantity) => quantity.clone(),
        _ => match parse_cell::quantity(&stated.to_string(), DecimalMark::Usual) {
            Reading::Quantity(quantity) => quantity,
            _ => return None,
        },
    };
    let difference = stated.base()?;
    let zero = Number::parse("273.15")?;
    let temperature = match (stated.unit.dimension(), unit.dimension()) {
        (Dimension::KELVIN, Dimension::CELSIUS) => difference.minus(zero)?,
        (Dimension::CELSIUS, Dimension::KELVIN) => difference.plus(zero)?,
        _ => return None,
    };
    let end = |at: u32| match domain.value(ValueId(at))? {
        Datum::Number(end) => end.base(),
        _ => None,
    };
    let (least, most) = (end(0)?, end(domain.size().checked_sub(1)?)?);
    let distance = |number: Number| Some(least.minus(number)?.max(number.minus(most)?).max(Number::ZERO));
    let meant = if distance(difference)? < distance(temperature)? { difference } else { temperature };
    Quantity::from_base(meant, unit.clone()).map(Datum::Number)
}
