//! How much of a part a line of the bill of materials takes.

use mortise_model::{Dimension, Quantity, Unit};
use step_express::part21::{Id, Record, Value};

use crate::ap214::output::{Output, UNSET};

/// A length is in metres. Any other measure has its unit by name, as a piece has.
pub(super) fn measure(out: &mut Output, amount: &Quantity) -> Id {
    let number = amount.number.to_f64();
    if amount.unit.dimension() == Dimension::LENGTH {
        let metre = out.shared_complex(&[
            Record::new("LENGTH_UNIT", []),
            Record::new("NAMED_UNIT", [Value::Derived]),
            Record::new("SI_UNIT", [UNSET, Value::enumeration("METRE")]),
        ]);
        let metres = amount.base().map_or(number * amount.unit.factor().to_f64(), |base| base.to_f64());
        return out.shared("LENGTH_MEASURE_WITH_UNIT", [Value::typed("LENGTH_MEASURE", metres), metre.into()]);
    }
    let (kind, name) =
        if amount.unit == Unit::NONE { ("COUNT_MEASURE", "each") } else { ("NUMERIC_MEASURE", amount.unit.symbol()) };
    let exponents = out.shared("DIMENSIONAL_EXPONENTS", [0.0; 7].map(Value::from));
    let unit = out.shared("CONTEXT_DEPENDENT_UNIT", [exponents.into(), name.into()]);
    out.shared("MEASURE_WITH_UNIT", [Value::typed(kind, number), unit.into()])
}
