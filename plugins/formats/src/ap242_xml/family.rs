//! A family as a `ProductClass`, with a `SpecificationCategory` for each variable.

use std::io::{self, Write};

use mortise_model::{Datum, Family, VarId};

use super::conditions::{Conditions, specification_uid};
use super::document::Document;
use crate::product_class::{Class, words};

/// Returns what the file does not carry, rules first.
pub(super) fn write(family: &Family, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let class = Class::new(family);
    let conditions = Conditions::new(&class);
    let lost_characters = Document::write(out, &family.name, &class.description(), |xml| {
        xml.subtype("ProductConcept", "ProductClass", None, |xml| {
            identity(xml, &class);
            offers(xml, &class);
            conditions.assign(xml);
        });
        family.variable_ids().for_each(|id| category(xml, &class, id));
        conditions.inclusions(xml);
    })?;
    Ok(class.losses().map(|(_, loss)| loss.to_owned()).chain(lost_characters).collect())
}

fn identity(xml: &mut Document, class: &Class) {
    let family = class.family;
    xml.string("Description", &class.description());
    xml.id("Id", &family.name);
    xml.string("Name", family.title.as_deref().unwrap_or(&family.name));
    if let Some(manufacturer) = &family.manufacturer {
        xml.organization(words::ID_OWNER, manufacturer);
    }
    let losses: Vec<_> = class.losses().map(|(name, loss)| (name, Datum::text(loss))).collect();
    xml.properties(losses.iter().map(|(name, loss)| (*name, loss)));
    if let Some(version) = &family.version {
        xml.id("VersionId", version);
    }
}

fn offers(xml: &mut Document, class: &Class) {
    for (id, features) in class.family.variable_ids().zip(&class.features) {
        for feature in 0..features.len() {
            xml.object("SpecificationAssignment", None, |xml| {
                xml.reference("AssignedSpecification", &specification_uid(id, feature));
                xml.class("AssociationType", "option");
            });
        }
    }
    for (id, variable) in class.family.variable_ids().zip(&class.family.variables) {
        xml.object("SpecificationCategoryAssignment", None, |xml| {
            xml.reference("AssignedCategory", &category_uid(id));
            xml.text("Mandatory", &(!variable.optional).to_string());
        });
    }
}

fn category(xml: &mut Document, class: &Class, id: VarId) {
    let variable = class.family.variable(id);
    xml.object("SpecificationCategory", Some(&category_uid(id)), |xml| {
        let title = variable.title.as_deref().unwrap_or(&variable.name);
        let kind = words::category_description(&variable.domain);
        xml.string("Description", &kind.map_or_else(|| title.to_owned(), |kind| format!("{title} ({kind})")));
        xml.id("Id", &variable.name);
        xml.text("ImplicitExclusiveCondition", "true");
        for (feature, values) in class.features[id.index()].iter().enumerate() {
            let (key, name) = words::feature_id_and_name(variable, values.clone());
            xml.object("Specification", Some(&specification_uid(id, feature)), |xml| {
                xml.id("Id", &key);
                xml.string("Name", &name);
                xml.text("Package", "false");
            });
        }
        for (_, child) in class.hierarchy().filter(|(parent, _)| *parent == id) {
            xml.object("SpecificationCategoryHierarchy", None, |xml| {
                xml.reference("SubCategory", &category_uid(child))
            });
        }
    });
}

fn category_uid(id: VarId) -> String {
    format!("category{}", id.index())
}
