//! A property's value has a type, which decides its unit. The standard property sets prescribe the type.

use mortise_model::{Datum, Number, Quantity, Target, Unit, Variant};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::draft::Draft;
use crate::file::property::label;
use crate::file::schema::Schema;
use crate::file::tables::property_type;
use crate::file::units::{Measure, is_kelvin, tidy};
use crate::read::model::Model;

/// Adds a provided property, and returns it with its value as written.
pub(super) fn add_property(draft: &mut Draft<'_>, set: &str, name: &str, datum: &Datum) -> (Id, Value<'static>) {
    let value = written_value(draft.model, set, name, datum);
    let id = if property_type(draft.model.ifc.schema, set, name).is_some_and(|(_, is_enumerated)| is_enumerated) {
        let attributes = [("Name", name.into()), ("EnumerationValues", Value::list([value.clone()]))];
        draft.add("IfcPropertyEnumeratedValue", &attributes)
    } else {
        let is_measure = matches!(&value, Value::Typed(kind, _) if Measure::named(kind).is_some());
        let needs_unit = is_measure && is_in_kelvin(datum) && !draft.model.units.counts_in_kelvin();
        let unit = needs_unit.then(|| add_kelvin(draft));
        add_single_value(draft, name, value.clone(), unit)
    };
    (id, value)
}

/// Kelvin may measure a temperature or a difference of two, and IFC has one measure for both. Only in kelvin do they
/// have the same number, so such a value is never converted to the project's scale.
pub(crate) fn is_in_kelvin(datum: &Datum) -> bool {
    matches!(datum, Datum::Number(quantity) if is_kelvin(&quantity.unit))
}

fn add_kelvin(draft: &mut Draft<'_>) -> Id {
    let kind = Value::enumeration("THERMODYNAMICTEMPERATUREUNIT");
    draft.share(
        "IfcSIUnit",
        &[("Dimensions", Value::Derived), ("UnitType", kind), ("Name", Value::enumeration("KELVIN"))],
    )
}

/// Whether the standard lets a property have a value of this kind.
pub(crate) fn can_hold(model: &Model, set: &str, name: &str, datum: &Datum) -> bool {
    let schemas = [model.ifc.schema].into_iter().chain(Schema::ALL);
    schemas
        .into_iter()
        .find_map(|it| property_type(it, set, name))
        .is_none_or(|(kind, _)| misfit(&kind, datum).is_none())
}

pub(crate) fn written_value(model: &Model, set: &str, name: &str, datum: &Datum) -> Value<'static> {
    let prescribed = property_type(model.ifc.schema, set, name).and_then(|(kind, _)| as_type(model, &kind, datum));
    prescribed.unwrap_or_else(|| as_usual(model, datum))
}

/// Refuses a value of a kind that its standard property has in no version of IFC.
pub(super) fn check_kinds(variant: &Variant) -> Result<(), Diagnostic> {
    for (target, datum) in variant.provided() {
        let Target::Property { set, name } = target else { continue };
        let kinds: Vec<_> = Schema::ALL.into_iter().filter_map(|it| Some(property_type(it, set, name)?.0)).collect();
        if let Some(Some(hints)) =
            kinds.first().map(|_| kinds.iter().map(|kind| misfit(kind, datum)).collect::<Option<Vec<_>>>())
        {
            let (family, kind) = (&variant.family().name, &kinds[0]);
            let message = format!("family {family} provides {target} = {datum}, but the standard makes that an {kind}");
            return Err(Diagnostic::new(message).with_hint(hints[0]));
        }
    }
    Ok(())
}

fn is_plain_real(kind: &str) -> bool {
    matches!(kind, "IFCREAL" | "IFCNUMERICMEASURE") || kind.ends_with("RATIOMEASURE")
}

/// What to provide instead, if the type cannot hold such a value.
fn misfit(kind: &str, datum: &Datum) -> Option<&'static str> {
    let is_plain = is_plain_real(kind) || matches!(kind, "IFCINTEGER" | "IFCCOUNTMEASURE");
    let (fits, hint) = match (kind, datum, Measure::named(kind)) {
        ("IFCBOOLEAN" | "IFCLOGICAL", ..) => (matches!(datum, Datum::Bool(_)), "provide true or false"),
        (_, Datum::Number(quantity), Some(measure)) => {
            (measure.in_si(quantity).is_some(), "provide it in a unit of that measure")
        }
        (_, Datum::Number(quantity), _) => (!is_plain || plain(quantity).is_some(), "provide a number without a unit"),
        _ if is_plain || kind.ends_with("MEASURE") => (false, "provide a number"),
        _ => (matches!(datum, Datum::Text(_)), "provide a text"),
    };
    (!fits).then_some(hint)
}

pub(super) fn add_single_value(draft: &mut Draft<'_>, name: &str, value: Value<'_>, unit: Option<Id>) -> Id {
    draft.add("IfcPropertySingleValue", &[("Name", name.into()), ("NominalValue", value), ("Unit", unit.into())])
}

pub(super) fn add_set(draft: &mut Draft<'_>, name: &str, seed: &str, properties: Vec<Id>) -> Id {
    let attributes = [("Name", name.into()), ("HasProperties", Value::list(properties))];
    draft.add_rooted("IfcPropertySet", &format!("{name} {seed}"), &attributes)
}

/// `None` if the type cannot hold the value.
fn as_type(model: &Model, kind: &str, datum: &Datum) -> Option<Value<'static>> {
    let value: Value<'static> = match (kind, datum) {
        ("IFCLOGICAL", Datum::Bool(truth)) => (*truth).into(),
        ("IFCTEXT", _) => datum.to_string().into(),
        ("IFCLABEL" | "IFCIDENTIFIER" | "IFCDATE" | "IFCDATETIME" | "IFCDURATION", Datum::Text(_))
        | ("IFCLABEL" | "IFCIDENTIFIER", _) => Some(datum.to_string()).filter(|it| it.chars().count() <= 255)?.into(),
        ("IFCINTEGER" | "IFCCOUNTMEASURE", Datum::Number(quantity)) => whole(quantity)?.into(),
        (_, Datum::Number(quantity)) => {
            let number = if is_plain_real(kind) {
                plain(quantity)?.to_f64()
            } else {
                model.units.write(Measure::named(kind)?, quantity)?
            };
            let is_outside = kind.contains("POSITIVE") && number <= 0.0
                || kind.contains("NONNEGATIVE") && number < 0.0
                || kind.contains("NORMALISED") && !(0.0..=1.0).contains(&number);
            (!is_outside).then(|| tidy(number))?.into()
        }
        _ => return None,
    };
    Some(Value::typed(kind.to_owned(), value))
}

/// A quantity that IFC has no measure for, or money of another currency than the project's, is text with its unit.
fn as_usual(model: &Model, datum: &Datum) -> Value<'static> {
    let number = |quantity: &Quantity| {
        let dimension = quantity.unit.dimension();
        if dimension.currency().is_some() && dimension.currency() == model.units.currency.as_deref() {
            return Some(Value::typed("IFCMONETARYMEASURE", tidy(quantity.base()?.to_f64())));
        }
        let kind = match Measure::of(quantity) {
            Some(measure) => measure.type_name(),
            None if quantity.unit != Unit::NONE => "IFCRATIOMEASURE".into(),
            None => whole(quantity).map_or("IFCREAL", |_| "IFCINTEGER").into(),
        };
        as_type(model, &kind, datum)
    };
    match datum {
        Datum::Bool(truth) => Value::typed("IFCBOOLEAN", *truth),
        Datum::Text(text) => label(text),
        Datum::Number(quantity) => number(quantity).unwrap_or_else(|| label(&quantity.to_string())),
    }
}

fn plain(quantity: &Quantity) -> Option<Number> {
    quantity.to(&Unit::NONE)
}

fn whole(quantity: &Quantity) -> Option<i64> {
    plain(quantity)?.to_whole()?.try_into().ok()
}
