//! An occurrence's property hides its type's of the same name. Where the product states a property, the occurrence
//! gives up its own, and likewise a rating that the family provides only for other variants. Sets and properties may be
//! shared with other elements, so a set is copied and never changed.

use std::collections::BTreeMap;

use mortise_model::{Datum, Domain, Number, Source, Target, Variant};
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::add_property::add_set;
use super::add_type::{Product, states_in};
use super::draft::{BY_PROPERTIES, Draft};
use super::keep_from_type::{Kept, kept_properties};
use crate::file::entity::Entity;
use crate::file::property::{Property, members_attribute};
use crate::read::model::Model;
use crate::read::statements::Statements;

pub(super) struct Overlap {
    /// The element's sets that may change, with the name of each member.
    sets: Vec<(usize, Vec<(Id, String)>)>,
    /// What moves from the old type to the element.
    kept: Vec<Kept>,
    /// The set and name of each property of the element that would mislabel the product.
    unearned: Vec<(String, String)>,
}

impl Overlap {
    pub(super) fn new(model: &Model, element: &Statements<'_>, variant: &Variant) -> Self {
        let kept = kept_properties(model, element, variant.family());
        let unearned = unearned_properties(element, variant);
        let may_change = |name: &&str| {
            states_in(variant, name) || kept.iter().any(|it| it.0 == *name) || unearned.iter().any(|it| it.0 == *name)
        };
        let named_members = |(at, set): (usize, &Entity<'_>)| {
            let name = set.text("Name").filter(may_change)?;
            // Decodes the values now, while this runs beside the editing.
            element.own(name).for_each(drop);
            let members = set.follow_all(members_attribute(set)?);
            Some((at, members.map(|it| (it.id(), it.text("Name").unwrap_or_default().to_owned())).collect()))
        };
        Self { sets: element.sets.iter().enumerate().filter_map(named_members).collect(), kept, unearned }
    }
}

/// What the element claims, the family can provide, and this variant does not.
fn unearned_properties(element: &Statements<'_>, variant: &Variant) -> Vec<(String, String)> {
    let targets = variant.family().provides.iter().map(|provision| &provision.target);
    let withheld = targets.filter(|target| variant.provided().iter().all(|(provided, _)| provided != *target));
    let claimed = withheld.filter_map(|target| {
        let Target::Property { set, name } = target else { return None };
        let mut stated = element.own(set).filter(|own| own.name == *name && own.is_stated());
        stated.any(|own| !claims_nothing(variant, set, own)).then(|| (set.clone(), name.clone()))
    });
    claimed.collect()
}

/// Whether it only says that there is no such feature, as a fire rating of `0` does.
fn claims_nothing(variant: &Variant, set: &str, own: &Property) -> bool {
    let is_nothing = |value: &Datum| match value {
        Datum::Bool(truth) => !truth,
        Datum::Number(quantity) => quantity.number == Number::ZERO,
        Datum::Text(text) => text.trim().eq_ignore_ascii_case("none"),
    };
    let source = Source::Property { set: set.to_owned(), name: own.name.clone() };
    let mut readers = variant.family().variables.iter().filter(|variable| variable.sources().contains(&source));
    is_nothing(&own.datum)
        || readers.any(|variable| {
            let lowest = match &variable.domain {
                Domain::Symbols { symbols, ordered: true } => symbols.first().map(|it| Datum::text(&it.name)),
                _ => None,
            };
            variable.read(&own.datum).is_ok_and(|value| is_nothing(&value) || Some(value) == lowest)
        })
}

/// By the original, or for a new set its first member, and the members that it gets.
#[derive(Default)]
pub(super) struct Copies(FxHashMap<(Id, Vec<Id>), Id>);

impl Copies {
    /// Returns what the element had stated in the properties that it gives up, by the name of their set.
    pub(super) fn uncover_properties(
        &mut self,
        draft: &mut Draft<'_>,
        element: &Statements<'_>,
        overlap: &Overlap,
        product: &Product,
    ) -> Vec<(String, Property)> {
        let makes_way = |set: &str, name: &str| {
            product.properties.get(set).is_some_and(|provided| provided.contains_key(name))
                || overlap.unearned.iter().any(|it| it.0 == set && it.1 == name)
        };
        let mut replacements = Vec::new();
        let is_retyped = element.product_type.as_ref().is_some_and(|old| old.id != product.id);
        let mut kept = BTreeMap::<&str, Vec<Id>>::new();
        overlap.kept.iter().filter(|_| is_retyped).for_each(|(set, _, id)| kept.entry(set).or_default().push(*id));
        for (at, members) in &overlap.sets {
            let set = &element.sets[*at];
            let Some((name, attribute)) = set.text("Name").zip(members_attribute(set)) else { continue };
            let mut staying: Vec<_> = members.iter().filter(|it| !makes_way(name, &it.1)).map(|it| it.0).collect();
            staying.extend(set.is_a("IfcPropertySet").then(|| kept.remove(name)).flatten().unwrap_or_default());
            if !staying.iter().eq(members.iter().map(|it| &it.0)) {
                replacements.push((set.id(), self.copy(draft, set, attribute, staying)));
            }
        }
        replace_sets(draft, element.entity.id(), &replacements);
        for (name, members) in kept {
            let seed = element.entity.text("GlobalId").unwrap_or_default();
            let set = *self
                .0
                .entry((members[0], members))
                .or_insert_with_key(|(_, it)| add_set(draft, name, seed, it.clone()));
            draft.relate(BY_PROPERTIES, set, element.entity.id());
        }
        let given_up = product.properties.keys().chain(overlap.unearned.iter().map(|it| &it.0)).flat_map(|set| {
            let own = element.own(set).filter(|own| makes_way(set, &own.name) && own.is_stated());
            own.map(|own| (set.clone(), own.clone()))
        });
        given_up.collect()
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
