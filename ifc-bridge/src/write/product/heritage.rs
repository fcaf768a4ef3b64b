//! The operation and the predefined type of an old type pass to the new one, where the family says nothing of them.
//!
//! IFC wants both on the type, so two elements with one variant get two types if they differ in these.

use mortise_model::{Datum, ElementFact, Source, Target, Variant};
use step_express::part21::{Id, Value};

use super::type_attributes::attribute;
use crate::file::schema::Class;
use crate::file::tables::enumeration;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::operation::{OPERATION_ATTRIBUTES, hand_in};
use crate::read::statements::Statements;

const PREDEFINED: &str = "PredefinedType";
/// Has the user's own word for a predefined type.
const OWN_WORD: &str = "ElementType";

/// Attributes of a type, each with its item or text.
pub(crate) type Inherited = Vec<(&'static str, String)>;

/// What an element's new type may take from what it had.
#[derive(Default)]
pub(crate) struct Heritage {
    /// Its present type, if that is ours for the same variant. It then keeps that one.
    kept: Option<Id>,
    operation: Option<String>,
    predefined: Vec<String>,
}

impl Heritage {
    pub(crate) fn new(statements: &Statements<'_>, element: &Element, variant: &Variant) -> Self {
        let is_same = |it: &&std::sync::Arc<crate::read::product_type::ProductType>| {
            it.is_intact && it.fingerprint.as_deref() == Some(variant.fingerprint())
        };
        let reader =
            variant.family().variables.iter().find(|it| it.sources().contains(&Source::Element(ElementFact::Hand)));
        let own_hand = |word: &&str| reader.is_some_and(|it| it.read(&Datum::text(word)).ok() == variant.get(&it.name));
        let hand = ["left", "right"].into_iter().find(own_hand).map(str::to_owned).or(element
            .stance
            .hand
            .as_ref()
            .map(Datum::to_string));
        let operation = statements.operation().token.map(|token| match (token.to_string(), hand) {
            (token, Some(hand)) if element.is_door() && hand_in(&token).is_some() => {
                format!("{}{}", token.trim_end_matches("LEFT").trim_end_matches("RIGHT"), hand.to_uppercase())
            }
            (token, _) => token,
        });
        let mut predefined = statements.predefined_type();
        if predefined.first().is_some_and(|item| statements.entity.says(PREDEFINED, &[item])) {
            predefined.clear();
        }
        Self { kept: statements.product_type.as_ref().filter(is_same).map(|it| it.id), operation, predefined }
    }

    /// What a type of this class takes of it.
    pub(crate) fn for_type(&self, model: &Model, class: &Class, variant: &Variant) -> Inherited {
        if let Some(kept) = self.kept {
            return inherited_by(model, kept, variant);
        }
        let words = [(OPERATION_ATTRIBUTES[0], self.operation.as_ref()), (PREDEFINED, self.predefined.first())];
        let each = words.into_iter().filter_map(|(name, item)| {
            let (name, item) = (open_attribute(class, name, variant)?, item?);
            enumeration(model.ifc.schema, class.name, name).contains(&&**item).then(|| (name, item.clone()))
        });
        let mut inherited: Inherited = each.collect();
        if inherited.last().is_some_and(|(name, _)| *name == PREDEFINED) {
            inherited.extend(
                self.predefined.get(1).filter(|it| **it != variant.family().name).map(|word| (OWN_WORD, word.clone())),
            );
        }
        inherited
    }
}

/// The attribute's name in this class, unless the family provides it for some variant.
fn open_attribute(class: &Class, name: &str, variant: &Variant) -> Option<&'static str> {
    let name = attribute(class, name)?;
    let is_provided =
        |target: &Target| matches!(target, Target::TypeAttribute(given) if attribute(class, given) == Some(name));
    (!variant.family().provides.iter().any(|provision| is_provided(&provision.target))).then_some(name)
}

/// What one of our types has inherited.
pub(crate) fn inherited_by(model: &Model, own: Id, variant: &Variant) -> Inherited {
    let Some(own) = model.ifc.get(own) else { return Vec::new() };
    let each = [OPERATION_ATTRIBUTES[0], PREDEFINED].into_iter().filter_map(|name| {
        let name = open_attribute(own.class, name, variant)?;
        Some((name, own.get(name).as_enumeration().filter(|item| *item != "NOTDEFINED")?.to_owned()))
    });
    let mut inherited: Inherited = each.collect();
    if inherited.last().is_some_and(|(name, item)| *name == PREDEFINED && item == "USERDEFINED") {
        inherited.extend(
            own.text(OWN_WORD).filter(|it| *it != variant.family().name).map(|word| (OWN_WORD, word.to_owned())),
        );
    }
    inherited
}

pub(crate) fn as_attributes(inherited: &Inherited) -> impl Iterator<Item = (&'static str, Value<'static>)> {
    inherited.iter().map(|(name, word)| {
        (*name, if *name == OWN_WORD { word.clone().into() } else { Value::enumeration(word.clone()) })
    })
}
