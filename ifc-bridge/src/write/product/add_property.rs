//! A property's value has a type, which decides its unit. The standard property sets prescribe the type.

use mortise_model::{Datum, Number, Quantity, Target, Unit, Variant};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::type_attributes::enumeration_item;
use crate::file::property::{datum, label};
use crate::file::schema::Schema;
use crate::file::tables::{Holding, enumeration, property_type};
use crate::file::units::{Measure, Units, is_kelvin, tidy};
use crate::read::model::Model;
use crate::write::draft::Draft;

/// Adds a provided property, and returns it with its value as it will be read.
pub(crate) fn add_property(draft: &mut Draft<'_>, set: &str, name: &str, datum: &Datum) -> (Id, Value<'static>) {
    let template = property_type(draft.model.ifc.schema, set, name);
    let value = written_value(draft.model, set, name, datum);
    let is_measure = matches!(&value, Value::Typed(kind, _) if Measure::named(kind).is_some());
    let needs_unit = is_measure && is_in_kelvin(datum) && !draft.model.units.counts_in_kelvin();
    let unit = needs_unit.then(|| add_kelvin(draft));
    let listed = Value::list([value.clone()]);
    let (class, own) = match template {
        Some((_, Holding::Enumerated)) => ("IfcPropertyEnumeratedValue", vec![("EnumerationValues", listed)]),
        Some((_, Holding::Listed)) => ("IfcPropertyListValue", vec![("ListValues", listed)]),
        Some((kind, Holding::Bounded)) => match range(datum) {
            Some(ends) if misfit(&kind, Holding::Bounded, datum).is_none() => {
                return add_range(draft, name, &kind, &ends);
            }
            _ => ("IfcPropertyBoundedValue", Vec::from(BOUNDS.map(|bound| (bound, value.clone())))),
        },
        _ => return (add_single_value(draft, name, value.clone(), unit), value),
    };
    (draft.add(class, &[&[("Name", name.into()), ("Unit", unit.into())], &own[..]].concat()), value)
}

const BOUNDS: [&str; 3] = ["LowerBoundValue", "UpperBoundValue", "SetPointValue"];

/// The ends of a text such as `2 degC..110 degC` or `..10 bar`. A unit at the end also counts for the start.
fn range(datum: &Datum) -> Option<[Option<Quantity>; 2]> {
    let Datum::Text(text) = datum else { return None };
    let end = |text: &str| if text.trim().is_empty() { Some(None) } else { Quantity::parse(text.trim()).map(Some) };
    let (from, to) = text.split_once("..")?;
    match (end(from)?, end(to)?) {
        (Some(from), Some(to)) if from.unit == Unit::NONE => {
            Some([Some(Quantity::new(from.number, to.unit.clone())), Some(to)])
        }
        (None, None) => None,
        (from, to) => Some([from, to]),
    }
}

fn add_range(draft: &mut Draft<'_>, name: &str, kind: &str, ends: &[Option<Quantity>; 2]) -> (Id, Value<'static>) {
    let model = draft.model;
    let values =
        ends.clone().map(|end| end.and_then(|end| as_type(model, kind, &Datum::Number(end))).unwrap_or_default());
    let is_kelvin = ends.iter().flatten().any(|end| is_kelvin(&end.unit));
    let unit = (is_kelvin && !model.units.counts_in_kelvin()).then(|| add_kelvin(draft));
    let units = if is_kelvin { &Units::default() } else { &model.units };
    let words = values.each_ref().map(|value| datum(value, None, units).map(|it| it.to_string()).unwrap_or_default());
    let read = if values[0] == values[1] { values[0].clone() } else { label(&words.join("..")) };
    let [lower, upper] = values;
    let attributes = [("Name", name.into()), ("Unit", unit.into()), (BOUNDS[0], lower), (BOUNDS[1], upper)];
    (draft.add("IfcPropertyBoundedValue", &attributes), read)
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
        .is_none_or(|(kind, holding)| misfit(&kind, holding, datum).is_none())
}

pub(crate) fn written_value(model: &Model, set: &str, name: &str, datum: &Datum) -> Value<'static> {
    let prescribed = property_type(model.ifc.schema, set, name).and_then(|(kind, holding)| {
        let items = if holding == Holding::Enumerated { enumeration(model.ifc.schema, set, name) } else { Vec::new() };
        let item = items.into_iter().map(Datum::text).find(|item| enumeration_item(item) == enumeration_item(datum));
        as_type(model, &kind, item.as_ref().unwrap_or(datum))
    });
    prescribed.unwrap_or_else(|| as_usual(model, datum))
}

/// Refuses a private value, and one of a kind that its standard property has in no version of IFC.
pub(crate) fn check_kinds(variant: &Variant) -> Result<(), Diagnostic> {
    if let Some(target) = variant.family().private_provision() {
        let fault = Diagnostic::new(format!("`{target}` would put a private value into the model"));
        return Err(variant.family().blame(fault.with_hint("do not provide it, or take it out of `private`")));
    }
    for (target, datum) in variant.provided() {
        let Target::Property { set, name } = target else { continue };
        let kinds = Schema::ALL.into_iter().filter_map(|it| property_type(it, set, name));
        // Release 0.1 took any value for a bounded or listed property and for a quantity. `check` finds those.
        let kinds: Vec<_> = kinds
            .filter(|it| matches!(it.1, Holding::Single | Holding::Enumerated) && !set.starts_with("Qto_"))
            .collect();
        if let Some(Some(hints)) = kinds
            .first()
            .map(|_| kinds.iter().map(|(kind, holding)| misfit(kind, *holding, datum)).collect::<Option<Vec<_>>>())
        {
            let (family, kind) = (&variant.family().name, &kinds[0].0);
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
pub(crate) fn misfit(kind: &str, holding: Holding, datum: &Datum) -> Option<&'static str> {
    if let Some(ends) = range(datum).filter(|_| holding == Holding::Bounded) {
        return ends.into_iter().flatten().find_map(|end| misfit(kind, holding, &Datum::Number(end)));
    }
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

pub(crate) fn add_single_value(draft: &mut Draft<'_>, name: &str, value: Value<'_>, unit: Option<Id>) -> Id {
    draft.add("IfcPropertySingleValue", &[("Name", name.into()), ("NominalValue", value), ("Unit", unit.into())])
}

pub(crate) fn add_set(draft: &mut Draft<'_>, name: &str, seed: &str, properties: Vec<Id>) -> Id {
    let attributes = [("Name", name.into()), ("HasProperties", Value::list(properties))];
    draft.add_rooted("IfcPropertySet", &format!("{name} {seed}"), &attributes)
}

/// `None` if the type cannot hold the value.
pub(crate) fn as_type(model: &Model, kind: &str, datum: &Datum) -> Option<Value<'static>> {
    let value: Value<'static> = match (kind, datum) {
        ("IFCLOGICAL", Datum::Bool(truth)) => (*truth).into(),
        ("IFCTEXT", _) => datum.to_string().into(),
        ("IFCLABEL" | "IFCIDENTIFIER" | "IFCDATE" | "IFCDATETIME" | "IFCDURATION", Datum::Text(_))
        | ("IFCLABEL" | "IFCIDENTIFIER", _) => Some(datum.to_string()).filter(|it| it.chars().count() <= 255)?.into(),
        // What is a duration since IFC4, such as a warranty's, is a measure of time in IFC2X3.
        ("IFCTIMEMEASURE", Datum::Text(text)) => return as_type(model, kind, &Datum::Number(duration(text)?)),
        ("IFCDURATION", Datum::Number(time)) => format!("P{}D", time.to(&Unit::parse("d")?)?.to_whole()?).into(),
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

/// Of a text such as `P5Y`, `P24M` or `P90D`.
fn duration(text: &str) -> Option<Quantity> {
    let (count, days) = [("Y", 365.0), ("M", 365.0 / 12.0), ("W", 7.0), ("D", 1.0)]
        .into_iter()
        .find_map(|(letter, days)| Some((text.strip_prefix('P')?.strip_suffix(letter)?.parse::<u16>().ok()?, days)))?;
    Some(Quantity::new(Number::from_f64((f64::from(count) * days).round())?, Unit::parse("d")?))
}

fn plain(quantity: &Quantity) -> Option<Number> {
    quantity.to(&Unit::NONE)
}

fn whole(quantity: &Quantity) -> Option<i64> {
    plain(quantity)?.to_whole()?.try_into().ok()
}
