//! Properties, quantities and attributes as an IDS sees them: all their values, with data types and in SI units.

use std::cmp::Ordering;

use step_express::part21::Value;

use super::restriction::{Restriction, Scalar};
use super::specification::PropertyFacet;
use crate::file::entity::Entity;
use crate::file::property::members_attribute;
use crate::file::tables::attribute_type;
use crate::file::units::Units;

/// A value with its data type in upper case, which is empty if it is not known.
pub(super) type Typed = (String, Scalar);

/// One member of a set.
#[derive(Debug)]
pub(super) struct Member {
    pub(super) name: String,
    /// Empty if it has no value, or is of a kind that IDS cannot check.
    pub(super) values: Vec<Typed>,
    /// The sides on which a bounded value has no end.
    open: Vec<Ordering>,
}

impl Member {
    pub(super) fn new(name: &str, values: impl IntoIterator<Item = Typed>) -> Self {
        Self { name: name.to_owned(), values: values.into_iter().collect(), open: Vec::new() }
    }

    /// One value must be a listed one, but all must lie in a range.
    pub(super) fn meets(&self, facet: &PropertyFacet) -> bool {
        let has_type = |(kind, _): &&Typed| kind.is_empty() || facet.data_type.as_ref().is_none_or(|it| it == kind);
        let mut values = self.values.iter().filter(has_type).map(|(_, value)| value).peekable();
        match &facet.value {
            _ if values.peek().is_none() => false,
            None => true,
            Some(wanted) if wanted.bounds.is_empty() => values.any(|value| wanted.accepts(value)),
            Some(wanted) => {
                let reaches_beyond = wanted.bounds.iter().any(|bound| self.open.contains(&bound.side.reverse()));
                !reaches_beyond && values.all(|value| wanted.accepts(value))
            }
        }
    }

    /// Its values, with their data types where those are not the one asked for.
    pub(super) fn describe(&self, facet: &PropertyFacet) -> String {
        let words = self.values.iter().map(|(kind, value)| match &facet.data_type {
            Some(wanted) if wanted != kind => format!("{value} ({kind})"),
            _ => value.to_string(),
        });
        let open = if self.open.is_empty() { "" } else { " with an open end" };
        words.collect::<Vec<_>>().join(", ") + open
    }
}

/// The members of a set whose names are `wanted`.
pub(super) fn members(set: &Entity<'_>, wanted: &Restriction, units: &Units) -> Vec<Member> {
    let of_resources = || ["Properties", "ExtendedProperties"].into_iter().find(|it| set.class.position(it).is_some());
    match members_attribute(set).or_else(of_resources) {
        Some(attribute) => {
            let named =
                |it: Entity<'_>| Some(member(&it, it.text("Name").filter(|it| wanted.accepts_text(it))?, units));
            set.follow_all(attribute).filter_map(named).collect()
        }
        // A predefined set has its properties as attributes, after those of every rooted entity.
        None => (set.class.attributes.iter().skip(4).filter(|name| wanted.accepts_text(name)))
            .map(|name| Member::new(name, attribute(set, name, units)))
            .collect(),
    }
}

fn member(property: &Entity<'_>, name: &str, units: &Units) -> Member {
    const VALUES: [(&str, &str); 8] = [
        ("NominalValue", "Unit"),
        ("EnumerationValues", "Unit"),
        ("ListValues", "Unit"),
        ("LowerBoundValue", "Unit"),
        ("UpperBoundValue", "Unit"),
        ("SetPointValue", "Unit"),
        ("DefiningValues", "DefiningUnit"),
        ("DefinedValues", "DefinedUnit"),
    ];
    if let Some(kind) = property.class.name.strip_prefix("IfcQuantity") {
        let attribute = format!("{kind}Value");
        let data_type = attribute_type(property, &attribute).unwrap_or_default();
        return Member::new(name, typed(data_type, property.get(&attribute), property.follow("Unit").as_ref(), units));
    }
    let mut member = Member::new(name, None);
    let holder = property.follow("EnumerationReference");
    for (attribute, unit) in VALUES {
        for value in property.get(attribute).items() {
            member.values.extend(selected(value, holder.as_ref().unwrap_or(property).follow(unit).as_ref(), units));
        }
    }
    if property.is_a("IfcPropertyBoundedValue") {
        let ends = [("LowerBoundValue", Ordering::Less), ("UpperBoundValue", Ordering::Greater)];
        member.open.extend(ends.into_iter().filter(|(end, _)| property.get(end).is_missing()).map(|(_, side)| side));
    }
    member
}

/// An attribute, unless it is unset or empty.
pub(super) fn attribute(entity: &Entity<'_>, name: &str, units: &Units) -> Option<Typed> {
    let value = entity.get(name);
    let (kind, scalar) = typed(attribute_type(entity, name).unwrap_or_default(), value, None, units)?;
    Some((kind, if matches!(value, Value::Typed(..)) { Scalar::Opaque } else { scalar }))
}

/// A value that names its own type, unless it is empty.
pub(super) fn selected(value: &Value<'_>, unit: Option<&Entity<'_>>, units: &Units) -> Option<Typed> {
    typed(if let Value::Typed(kind, _) = value { kind.to_string() } else { String::new() }, value, unit, units)
}

fn typed(kind: String, value: &Value<'_>, unit: Option<&Entity<'_>>, units: &Units) -> Option<Typed> {
    let is_real = kind == "IFCREAL" || kind.ends_with("MEASURE") && kind != "IFCCOUNTMEASURE";
    let scalar = match value.untyped() {
        Value::Unset | Value::Derived => return None,
        Value::Integer(number) if !is_real => Scalar::Integer(*number),
        Value::Integer(_) | Value::Real(_) => Scalar::Real(units.in_si(&kind, value.as_real()?, unit)),
        Value::Enumeration(item) if item == "U" => return None,
        Value::Enumeration(item) => value.as_bool().map_or_else(|| Scalar::Text(item.to_string()), Scalar::Truth),
        Value::Text(text) | Value::Binary(text) => Scalar::Text(Some(text).filter(|it| !it.is_empty())?.to_string()),
        Value::List(items) if items.is_empty() => return None,
        _ => Scalar::Opaque,
    };
    Some((kind, scalar))
}
