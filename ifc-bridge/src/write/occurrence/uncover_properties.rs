//! An occurrence's property hides its type's of the same name. Where the product states a property, the occurrence
//! gives up its own, and likewise a rating that the family provides only for other variants. Sets and properties may be
//! shared with other elements, so a set is copied and never changed.

use std::collections::BTreeMap;

use mortise_model::{Datum, Domain, Number, Source, Target, Variant};
use step_express::part21::Id;

use super::keep_from_type::kept_properties;
use crate::file::entity::Entity;
use crate::file::property::Property;
use crate::read::design_data::{is_fact_of_product, is_set_of_product};
use crate::read::statements::Statements;
use crate::write::draft::Draft;
use crate::write::product::add_type::{Product, states_in};

pub(crate) struct Overlap {
    /// The element's sets that may change, with the name of each member.
    sets: Vec<(usize, Vec<(Id, String)>)>,
    /// What moves from the old type to the element, by the name of its set.
    kept: BTreeMap<String, Vec<Id>>,
    /// The set and name of each property of the element that would mislabel the product.
    unearned: Vec<(String, String)>,
}

impl Overlap {
    pub(crate) fn new(element: &Statements<'_>, variant: &Variant) -> Self {
        let from_type = kept_properties(element, variant.family());
        let unearned = unearned_properties(element, variant);
        let may_change = |name: &&str| {
            states_in(variant, name)
                || name.starts_with("Pset_")
                || from_type.iter().any(|it| it.set == *name)
                || unearned.iter().any(|it| it.0 == *name)
        };
        let named_members = |(at, set): (usize, &Entity<'_>)| {
            let name = set.text("Name").filter(may_change).filter(|_| set.is_a("IfcPropertySet"))?;
            // Decodes the values now, while this runs beside the editing.
            if states_in(variant, name) {
                element.own(name).for_each(drop);
            }
            let members = set.follow_all("HasProperties");
            Some((at, members.map(|it| (it.id(), it.text("Name").unwrap_or_default().to_owned())).collect::<Vec<_>>()))
        };
        let sets: Vec<_> = element.sets.iter().enumerate().filter_map(named_members).collect();
        let mut kept = BTreeMap::<_, Vec<_>>::new();
        for member in from_type {
            let mut namesakes = sets.iter().filter(|(at, _)| element.sets[*at].text("Name") == Some(&member.set));
            if !namesakes.any(|(_, own)| own.iter().any(|(_, name)| *name == member.name)) {
                kept.entry(member.set.clone()).or_default().push(member.id);
            }
        }
        Self { sets, kept, unearned }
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

/// Returns what the element had stated in the properties that it gives up, by the name of their set. One that
/// `is_retyped` also takes over its old type's design data, and loses what described only its old product.
pub(crate) fn uncover_properties(
    draft: &mut Draft<'_>,
    element: &Statements<'_>,
    overlap: Overlap,
    product: &Product,
    is_retyped: bool,
) -> Vec<(String, Property)> {
    let Overlap { sets, mut kept, unearned } = overlap;
    let id = element.entity.id();
    let makes_way = |set: &str, name: &str| {
        product.properties.get(set).is_some_and(|provided| provided.contains_key(name))
            || unearned.iter().any(|it| it.0 == set && it.1 == name)
            || is_retyped && is_fact_of_product(set, name)
    };
    let goes = |set: &Entity<'_>| is_retyped && is_set_of_product(set);
    element.sets.iter().filter(|set| goes(set)).for_each(|set| draft.replace_set(id, set.id(), None));
    kept.retain(|_, _| is_retyped);
    let mut given_up = Vec::new();
    for (at, members) in &sets {
        let set = &element.sets[*at];
        let name = set.text("Name").unwrap_or_default();
        let mut staying: Vec<_> = members.iter().filter(|it| !makes_way(name, &it.1)).map(|it| it.0).collect();
        if staying.len() < members.len() {
            let own = element.own(name).filter(|own| makes_way(name, &own.name) && own.is_stated());
            given_up.extend(own.map(|own| (name.to_owned(), own.clone())));
        }
        staying.extend(kept.remove(name).unwrap_or_default());
        if !goes(set) && !staying.iter().eq(members.iter().map(|it| &it.0)) {
            let copy = draft.copy_set(set, staying);
            draft.replace_set(id, set.id(), copy);
        }
    }
    for (name, members) in kept {
        draft.give_set(id, element.entity.text("GlobalId").unwrap_or_default(), ("IfcPropertySet", &name), members);
    }
    given_up
}
