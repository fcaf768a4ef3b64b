//! The properties and quantities of one set.

use mortise_model::{Datum, Number, is_placeholder};
use step_express::part21::{Id, Value};

use crate::file::entity::Entity;
use crate::file::flaws::Flaw;
use crate::file::units::{Measure, Units};

/// Complex properties hold others, in a faulty file themselves.
const DEEPEST: usize = 3;
const MOST_BYTES: usize = 16 << 20;

/// A property or quantity that has a value.
#[derive(Clone, Debug)]
pub(crate) struct Property {
    /// That of a member of a complex property is `outer.inner`.
    pub(crate) name: String,
    pub(crate) datum: Datum,
    /// The value in the file's units, under a type that is valid for it.
    pub(crate) value: Value<'static>,
    /// A unit that overrides the project's.
    pub(crate) unit: Option<Id>,
}

impl Property {
    /// Exporters fill what the architect left open with a placeholder, the property's own name, or a zero.
    pub(crate) fn is_stated(&self) -> bool {
        let name = self.name.rsplit('.').next().unwrap_or_default();
        match &self.datum {
            Datum::Text(text) => !is_placeholder(text) && !letters(text).eq(letters(name)),
            Datum::Number(quantity) => quantity.number != Number::ZERO || !name.starts_with("ThermalTransmittance"),
            Datum::Bool(_) => true,
        }
    }
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// The attribute in which a set or a complex property lists its members.
pub(crate) fn members_attribute(set: &Entity<'_>) -> Option<&'static str> {
    ["HasProperties", "Quantities", "HasQuantities"].into_iter().find(|name| set.class.position(name).is_some())
}

/// The members of a set that have a value.
pub(crate) fn read_set(set: &Entity<'_>, units: &Units) -> Vec<Property> {
    let (mut found, mut budget) = (Vec::new(), MOST_BYTES);
    read_members(set, "", units, (DEEPEST, &mut budget), &mut found);
    if budget == 0 {
        set.flawed(Flaw::TooManyProperties);
    }
    found
}

fn read_members(set: &Entity<'_>, prefix: &str, units: &Units, limits: (usize, &mut usize), out: &mut Vec<Property>) {
    let (depth, budget) = limits;
    for member in members_attribute(set).into_iter().flat_map(|attribute| set.follow_all(attribute)) {
        let name = format!("{prefix}{}", member.text("Name").unwrap_or_default());
        let mut bytes = size_of::<Property>() + name.len();
        if *budget == 0 {
            return;
        } else if members_attribute(&member).is_none() {
            let property = read(&member, name, units);
            bytes += if let Some(Property { datum: Datum::Text(text), .. }) = &property { text.len() } else { 0 };
            out.extend(property);
        } else if depth > 0 {
            read_members(&member, &format!("{name}."), units, (depth - 1, budget), out);
        } else {
            member.flawed(Flaw::EndlessProperty);
        }
        *budget = budget.saturating_sub(bytes);
    }
}

pub(crate) fn read(property: &Entity<'_>, name: String, units: &Units) -> Option<Property> {
    let own_unit = property.follow("Unit");
    let datum = |value: &Value<'_>| datum(value, own_unit.as_ref(), units);
    let joined = |values: &[Value<'_>], separator| {
        let texts: Vec<_> =
            values.iter().map(|value| datum(value).map(|d| d.to_string()).unwrap_or_default()).collect();
        texts.iter().any(|text| !text.is_empty()).then(|| Value::from(texts.join(separator)))
    };
    let listed = |attribute| match property.get(attribute).items() {
        [one] => Some(one.clone()),
        several => joined(several, ", "),
    };
    let value = match property.class.name {
        "IfcPropertySingleValue" => property.get("NominalValue").clone(),
        "IfcPropertyEnumeratedValue" => listed("EnumerationValues")?,
        "IfcPropertyListValue" => listed("ListValues")?,
        "IfcPropertyTableValue" => listed("DefinedValues")?,
        "IfcPropertyReferenceValue" => property.follow("PropertyReference")?.text("Name")?.to_owned().into(),
        "IfcPropertyBoundedValue" => {
            let bounds = ["LowerBoundValue", "UpperBoundValue"].map(|bound| property.get(bound).clone());
            let only = (bounds[0] == bounds[1] && !bounds[0].is_missing()).then(|| bounds[0].clone());
            only.or_else(|| joined(&bounds, "..")).or_else(|| listed("SetPointValue"))?
        }
        class => {
            let kind = class.strip_prefix("IfcQuantity")?;
            let measure = if kind == "Weight" { "Mass" } else { kind };
            Value::typed(format!("Ifc{measure}Measure"), property.get(&format!("{kind}Value")).clone())
        }
    };
    let (datum, unit) = (datum(&value)?, own_unit.as_ref().map(Entity::id));
    Some(Property { name, value: valid_copy(&value, &datum), datum, unit })
}

fn type_name<'a>(value: &'a Value<'_>) -> &'a str {
    if let Value::Typed(name, _) = value { name } else { "" }
}

pub(crate) fn datum(value: &Value<'_>, own_unit: Option<&Entity<'_>>, units: &Units) -> Option<Datum> {
    if let Some(number) = value.as_real() {
        // A number too large for the model is still shown, and is still a requirement that nothing meets.
        let quantity = units.read(type_name(value), number, own_unit);
        return Some(quantity.map_or_else(|| Datum::text(&format!("{number:e}")), Datum::Number));
    }
    let list = || value.as_list().map(|_| Datum::text(&value.untyped().to_string()));
    value.as_bool().map(Datum::Bool).or_else(|| value.as_text().map(Datum::text)).or_else(list)
}

/// Files hold such things as a positive length of zero. A copy must read the same without repeating the fault.
fn valid_copy(value: &Value<'_>, datum: &Datum) -> Value<'static> {
    let real = value.as_real();
    match (datum, Measure::named(type_name(value))) {
        (Datum::Bool(truth), _) => Value::typed("IFCBOOLEAN", *truth),
        (Datum::Text(text), _) => label(text),
        (_, Some(measure)) => Value::typed(measure.type_name(), real),
        _ if type_name(value) == "IFCMONETARYMEASURE" => Value::typed("IFCMONETARYMEASURE", real),
        _ => value.as_integer().map_or(Value::typed("IFCREAL", real), |whole| Value::typed("IFCINTEGER", whole)),
    }
}

/// Text as a label, unless it is too long for one.
pub(crate) fn label(text: &str) -> Value<'static> {
    Value::typed(if text.chars().count() <= 255 { "IFCLABEL" } else { "IFCTEXT" }, text.to_owned())
}

/// The class of quantity that can hold a value, the attribute for it, and its measure.
pub(crate) fn quantity_class(datum: &Datum) -> Option<[&'static str; 3]> {
    const CLASSES: [[&str; 3]; 5] = [
        ["IfcQuantityLength", "LengthValue", "IFCLENGTHMEASURE"],
        ["IfcQuantityArea", "AreaValue", "IFCAREAMEASURE"],
        ["IfcQuantityVolume", "VolumeValue", "IFCVOLUMEMEASURE"],
        ["IfcQuantityWeight", "WeightValue", "IFCMASSMEASURE"],
        ["IfcQuantityTime", "TimeValue", "IFCTIMEMEASURE"],
    ];
    let Datum::Number(quantity) = datum else { return None };
    let measure = Measure::of(quantity).map(Measure::type_name);
    let is_count = quantity.unit == mortise_model::Unit::NONE && quantity.number.to_whole().is_some();
    let count = is_count.then_some(["IfcQuantityCount", "CountValue", "IFCCOUNTMEASURE"]);
    CLASSES
        .into_iter()
        .find(|class| Some(class[2]) == measure.as_deref())
        .or(count)
        .filter(|_| quantity.number >= Number::ZERO)
}
