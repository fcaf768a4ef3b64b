//! The lining and the panels of a door or a window. Each is an entity of its own, or since IFC4X3 a property set.

use std::collections::BTreeMap;

use mortise_model::Datum;
use step_express::part21::{Id, Value};

use super::add_property::as_type;
use super::type_attributes::enumeration_item;
use crate::file::schema::{Kind, Schema};
use crate::file::tables::{enumeration, own_attribute_type};
use crate::write::draft::Draft;

const CLASSES: [&str; 4] =
    ["IfcDoorLiningProperties", "IfcDoorPanelProperties", "IfcWindowLiningProperties", "IfcWindowPanelProperties"];

/// What a family means by a set such as `IfcDoorLiningProperties` or `Pset_DoorPanelProperties2`.
#[derive(Clone, Copy)]
pub(crate) struct Construction<'a> {
    pub(crate) class: &'static str,
    /// Of a further panel. It is empty for the first.
    number: &'a str,
}

impl<'a> Construction<'a> {
    pub(crate) fn named(set: &'a str) -> Option<Self> {
        let name = set.strip_prefix("Ifc").or_else(|| set.strip_prefix("Pset_"))?;
        let (name, number) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        Some(Self { class: CLASSES.into_iter().find(|class| class[3..] == *name)?, number })
    }

    /// The name of the property set that stands for it, where a type of this class can have no such entity.
    pub(crate) fn as_set(self, schema: Schema, type_class: &str) -> Option<String> {
        let is_own = type_class.starts_with("IfcDoor") && self.class.starts_with("IfcDoor")
            || type_class.starts_with("IfcWindow") && self.class.starts_with("IfcWindow");
        // An object has one set of a name, and only the standard's own names may begin with `Pset_`.
        let prefix = if is_own && self.number.is_empty() { "Pset_" } else { "" };
        (schema == Schema::IFC4X3 || !is_own).then(|| format!("{prefix}{}{}", &self.class[3..], self.number))
    }

    /// The attributes that this version of IFC takes, and a note for each value that it does not.
    pub(crate) fn attributes(
        self,
        draft: &Draft<'_>,
        members: &BTreeMap<String, Datum>,
    ) -> (Vec<(&'static str, Value<'static>)>, Vec<String>) {
        let (schema, class) = (draft.model.ifc.schema, self.class);
        let value = |name: &str, datum: &Datum| match schema.kind(class, name)?.0 {
            Kind::Enumeration => Some(enumeration_item(datum))
                .filter(|item| enumeration(schema, class, name).contains(&&**item))
                .map(Value::enumeration),
            _ => Some(as_type(draft.model, &own_attribute_type(schema, class, name)?, datum)?.untyped().clone()),
        };
        let mut attributes = vec![("Name", Value::from(format!("{}{}", &class[3..], self.number)))];
        for &name in schema.attributes(class) {
            let is_demanded = schema.kind(class, name) == Some((Kind::Enumeration, false));
            let provided = members.get(name).and_then(|datum| value(name, datum));
            attributes.extend(provided.or(is_demanded.then(|| Value::enumeration("NOTDEFINED"))).map(|it| (name, it)));
        }
        let lost = members.iter().filter(|(name, datum)| value(name, datum).is_none());
        (
            attributes,
            lost.map(|(name, datum)| format!("in this version of IFC an {class} cannot have {name} = {datum}"))
                .collect(),
        )
    }

    pub(crate) fn add(self, draft: &mut Draft<'_>, seed: &str, members: &BTreeMap<String, Datum>) -> Id {
        let (attributes, _) = self.attributes(draft, members);
        draft.add_rooted(self.class, &format!("{} {seed}", self.number), &attributes)
    }
}
