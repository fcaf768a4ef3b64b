//! What the architect has stated about one element, before and after it was configured.
//!
//! Configuring detaches the old type and takes away the element's own copy of each property that the product states.
//! Those values move to the record, a property set on the element. So the element's own values and whatever its type
//! states apart from the product's values are always the architect's latest word, and the record fills in the rest.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use mortise_model::{Datum, Number, Source};

use crate::file::entity::Entity;
use crate::file::property::{Property, read_set};
use crate::read::associations::{materials, own_materials, predefined_type};
use crate::read::model::Model;
use crate::read::operation::Operation;
use crate::read::product_type::ProductType;

/// The record. A property in it is named `set.property` or `element.fact`.
pub(crate) const RECORD_SET: &str = "Mortise_Requirements";
pub(crate) const OPERATION: &str = "element.operation";
pub(crate) const HAND: &str = "element.hand";
pub(crate) const ACTION: &str = "element.action";
/// These two have one name on each line.
pub(crate) const PREDEFINED_TYPE: &str = "element.predefinedType";
pub(crate) const MATERIALS: &str = "element.materials";

pub(crate) struct Statements<'a> {
    model: &'a Model,
    pub(crate) entity: Entity<'a>,
    pub(crate) sets: Vec<Entity<'a>>,
    /// The members of each of `sets`, decoded when first needed.
    members: Vec<OnceLock<Vec<Property>>>,
    pub(crate) product_type: Option<Arc<ProductType>>,
    pub(crate) record: BTreeMap<String, Property>,
}

impl<'a> Statements<'a> {
    pub(crate) fn new(model: &'a Model, entity: Entity<'a>) -> Self {
        let (sets, product_type) = (model.sets(&entity), model.type_of(entity.id()));
        let members = sets.iter().map(|_| OnceLock::new()).collect();
        let mut statements = Self { model, entity, sets, members, product_type, record: BTreeMap::new() };
        statements.record =
            statements.own(RECORD_SET).map(|property| (property.name.clone(), property.clone())).collect();
        statements
    }

    /// The element's own properties in all its sets of this name.
    pub(crate) fn own(&self, set: &str) -> impl Iterator<Item = &Property> {
        let named = self.sets.iter().zip(&self.members).filter(move |(own, _)| own.text("Name") == Some(set));
        named.flat_map(|(set, members)| members.get_or_init(|| read_set(set, &self.model.units)))
    }

    /// A stated property. Of several with one name the last counts, as in other programs.
    pub(crate) fn property(&self, set: &str, name: &str) -> Option<Datum> {
        let own = self.own(set).filter(|own| own.name == name && own.is_stated()).last();
        let inherited = || {
            let stated = &self.product_type.as_ref()?.stated;
            stated.iter().rfind(|(of, property)| of == set && property.name == name).map(|(_, it)| it.datum.clone())
        };
        own.map(|own| own.datum.clone()).or_else(inherited).or_else(|| self.recorded(&format!("{set}.{name}")))
    }

    /// Likewise, in the first set that has it.
    pub(crate) fn in_any_set(&self, name: &str) -> Option<Datum> {
        let inherited = self.product_type.iter().flat_map(|of| &of.stated).map(|(set, _)| set.as_str());
        self.sets.iter().filter_map(|set| set.text("Name")).chain(inherited).find_map(|set| self.property(set, name))
    }

    /// The stated properties with a wanted name, in whichever set: the element's own, and then its type's.
    ///
    /// Names are judged by their raw bytes, so that only the sets that have such a property are decoded.
    pub(crate) fn named(&self, is_wanted: impl Fn(&[u8]) -> bool) -> Vec<(Source, Datum)> {
        let has_name = |id| {
            let source = self.model.ifc.file.get(id).map(|member| member.source()).unwrap_or_default();
            source.split(|byte| *byte == b'\'').nth(1).is_some_and(&is_wanted)
        };
        let sets = self.sets.iter().zip(&self.members).filter(|(set, _)| set.ids("HasProperties").any(has_name));
        let own = sets.flat_map(|(set, members)| {
            let members = members.get_or_init(|| read_set(set, &self.model.units)).iter();
            members.map(|property| (set.text("Name").unwrap_or_default(), property))
        });
        let inherited = self.product_type.iter().flat_map(|of| &of.stated).map(|(set, it)| (set.as_str(), it));
        let wanted = own.chain(inherited).filter(|(_, it)| is_wanted(it.name.as_bytes()) && it.is_stated());
        let found =
            wanted.map(|(set, it)| (Source::Property { set: set.into(), name: it.name.clone() }, it.datum.clone()));
        found.chain(self.recorded_named(&is_wanted)).collect()
    }

    /// Likewise what a type stated before it was replaced.
    fn recorded_named(&self, is_wanted: impl Fn(&[u8]) -> bool) -> impl Iterator<Item = (Source, Datum)> {
        self.record.iter().filter(|(entry, it)| !Self::is_fact(entry) && it.is_stated()).filter_map(
            move |(entry, it)| {
                let (set, name) = entry.rsplit_once('.').filter(|(_, name)| is_wanted(name.as_bytes()))?;
                Some((Source::Property { set: set.into(), name: name.into() }, it.datum.clone()))
            },
        )
    }

    /// The first of these quantities that is above zero. Exporters disagree on the name of their set.
    pub(crate) fn quantity(&self, names: &[&str]) -> Option<Datum> {
        let sets = self.sets.iter().filter(|set| set.is_a("IfcElementQuantity"));
        let mut all: Vec<_> = sets.flat_map(|set| read_set(set, &self.model.units)).collect();
        all.retain(|it| matches!(&it.datum, Datum::Number(quantity) if quantity.number > Number::ZERO));
        names.iter().find_map(|name| all.iter().find(|it| it.name == *name)).map(|it| it.datum.clone())
    }

    pub(crate) fn operation(&self) -> Operation {
        let inherited = self.product_type.as_ref().and_then(|of| of.operation.clone());
        let recorded =
            Operation { token: self.recorded(OPERATION), hand: self.recorded(HAND), action: self.recorded(ACTION) };
        match (Operation::read(&self.entity, &self.sets), inherited.unwrap_or(recorded)) {
            // An occurrence that repeats its type's operation says nothing against the panels on the type.
            (Some(own), older) if own.token.is_none() || own.token == older.token => {
                let hand = if own.token.is_some() { older.hand.or(own.hand) } else { own.hand.or(older.hand) };
                Operation { token: older.token, hand, action: own.action.or(older.action) }
            }
            (own, older) => own.unwrap_or(older),
        }
    }

    /// Whether its type is one of ours.
    pub(crate) fn is_configured(&self) -> bool {
        self.product_type.as_ref().is_some_and(|it| it.fingerprint.is_some())
    }

    pub(crate) fn predefined_type(&self) -> Vec<String> {
        let old_type = self.product_type.as_ref().filter(|_| !self.is_configured());
        let recorded = self.recorded_lines(PREDEFINED_TYPE).filter(|_| self.is_configured());
        let read = || predefined_type(&self.entity, old_type.and_then(|it| self.model.ifc.get(it.id)).as_ref());
        recorded.unwrap_or_else(|| Some(read()).filter(|words| words[..] != ["NOTDEFINED"]).unwrap_or_default())
    }

    pub(crate) fn materials(&self) -> Option<Vec<String>> {
        let read = if self.is_configured() { own_materials } else { materials };
        read(self.model, self.entity.id()).or_else(|| self.recorded_lines(MATERIALS))
    }

    /// Whether an entry of the record is a fact about the element, and no property.
    pub(crate) fn is_fact(entry: &str) -> bool {
        ["element.", "configured.", "outline."].iter().any(|start| entry.starts_with(start))
    }

    fn recorded_lines(&self, name: &str) -> Option<Vec<String>> {
        Some(self.recorded(name)?.to_string().lines().map(str::to_owned).collect())
    }

    pub(crate) fn recorded(&self, name: &str) -> Option<Datum> {
        self.record.get(name).filter(|property| property.is_stated()).map(|property| property.datum.clone())
    }

    /// A length of the record, in metres.
    pub(crate) fn recorded_length(&self, name: &str) -> Option<f64> {
        metres(&self.recorded(name)?)
    }
}

pub(crate) fn metres(length: &Datum) -> Option<f64> {
    let Datum::Number(length) = length else { return None };
    Some(length.base()?.to_f64())
}
