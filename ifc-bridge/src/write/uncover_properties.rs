//! An occurrence's property hides its type's of the same name. Where the product states a property, the occurrence
//! gives up its own. Sets and properties may be shared with other elements, so a set is copied and never changed.

use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::add_type::Product;
use super::draft::{BY_PROPERTIES, Draft};
use crate::entity::Entity;
use crate::property::{Property, members_attribute};
use crate::statements::Statements;

/// By the original and the members that stay.
#[derive(Default)]
pub(super) struct Copies(FxHashMap<(Id, Vec<Id>), Id>);

impl Copies {
    /// Returns what the element had stated in the properties that it gives up, by the name of their set.
    pub(super) fn uncover_properties(
        &mut self,
        draft: &mut Draft<'_>,
        element: &Statements<'_>,
        product: &Product,
    ) -> Vec<(String, Property)> {
        let mut replacements = Vec::new();
        for set in &element.sets {
            let provided = set.text("Name").and_then(|name| product.properties.get(name));
            let Some((provided, attribute)) = provided.zip(members_attribute(set)) else { continue };
            let is_hiding = |member: &Entity<'_>| member.text("Name").is_some_and(|name| provided.contains_key(name));
            let (hiding, staying): (Vec<_>, Vec<_>) = set.follow_all(attribute).partition(is_hiding);
            if !hiding.is_empty() {
                replacements
                    .push((set.id(), self.copy(draft, set, attribute, staying.iter().map(Entity::id).collect())));
            }
        }
        replace_sets(draft, element.entity.id(), &replacements);
        let sets = product.properties.iter().filter(|_| !replacements.is_empty());
        let given_up = sets.flat_map(|(set, provided)| {
            element.own(set).filter(|own| provided.contains_key(&own.name)).map(|own| (set.clone(), own.clone()))
        });
        given_up.filter(|(_, own)| own.is_stated()).collect()
    }

    fn copy(&mut self, draft: &mut Draft<'_>, set: &Entity<'_>, attribute: &str, members: Vec<Id>) -> Option<Id> {
        members.first()?;
        Some(*self.0.entry((set.id(), members)).or_insert_with_key(|(_, members)| {
            let texts = ["Name", "Description", "MethodOfMeasurement"].map(|name| (name, set.text(name).into()));
            let attributes = [&texts[..], &[(attribute, Value::list(members.iter().copied()))]].concat();
            draft.add_rooted(set.class.name, set.text("GlobalId").unwrap_or_default(), &attributes)
        }))
    }
}

/// Gives an element other sets, or none, in place of some that it has.
pub(super) fn replace_sets(draft: &mut Draft<'_>, element: Id, replacements: &[(Id, Option<Id>)]) {
    let replacement = |set: Id| replacements.iter().find(|(old, _)| *old == set).map(|(_, new)| *new);
    // Since IFC4 one relationship may hold several sets.
    for links in draft.model.relations.sets.of(element).chunk_by(|a, b| a.relation == b.relation) {
        if links.iter().any(|link| replacement(link.to).is_some()) {
            draft.unlist(links[0].relation, "RelatedObjects", element);
            for set in links.iter().filter_map(|link| replacement(link.to).unwrap_or(Some(link.to))) {
                draft.relate(BY_PROPERTIES, set, element);
            }
        }
    }
}
