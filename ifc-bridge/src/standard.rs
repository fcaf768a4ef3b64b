//! Holds what a family provides against the standard's templates. What one version of IFC allows is no finding.

use std::cell::RefCell;
use std::collections::BTreeSet;

use mortise_model::{Datum, Expr, Family, Number, Sieve, Target, Unit, did_you_mean};

use crate::file::schema::Schema;
use crate::file::tables::{
    Holding, classes_of_set, enumeration, is_only_for_occurrences, is_standard_set, members, property_type,
    standard_sets,
};
use crate::read::classes::{object_class, occurrence_class};
use crate::write::{Construction, enumeration_item, misfit, type_class};

pub(crate) fn findings(family: &Family) -> Vec<(Target, String)> {
    let each = family.provides.iter().filter_map(|provision| {
        let Target::Property { set, name } = &provision.target else { return None };
        let construction = Construction::named(set).map(|it| it.class);
        let cause = match construction {
            Some(class) => about_member(family, class, name, &provision.value),
            None if is_standard_set(set) => {
                about_set(family, set).or_else(|| about_member(family, set, name, &provision.value))
            }
            None if set.starts_with("Pset_") || set.starts_with("Qto_") => Some(about_unknown_set(family, set, name)),
            None => None,
        };
        Some((provision.target.clone(), cause?))
    });
    each.collect()
}

fn about_unknown_set(family: &Family, set: &str, name: &str) -> String {
    let mut suited: Vec<_> = standard_sets().filter(|it| is_for(family, it)).collect();
    suited.sort_unstable();
    let has_member =
        |it: &&&str| Schema::ALL.into_iter().any(|schema| members(schema, it).any(|member| member == name));
    let hint = did_you_mean(set, suited.iter().copied())
        .or_else(|| Some(format!("did you mean `{}`?", suited.iter().find(has_member)?)));
    format!("the standard has no set {set}; {}", hint.unwrap_or_else(|| "give a set of your own another prefix".into()))
}

fn own_classes(family: &Family) -> impl Iterator<Item = &'static str> {
    family.fits.iter().chain(family.inserts.as_ref().map(|it| &it.class)).filter_map(|class| object_class(class).ok())
}

/// Whether the set is for the family's elements or their types. A general class may be any of its subtypes.
fn is_for(family: &Family, set: &str) -> bool {
    let suits = |schema: Schema, own: &str| {
        let occurrence = occurrence_class(schema, own);
        let of_type = type_class(schema, occurrence.name, Some(&format!("{own}Type")));
        classes_of_set(schema, set).any(|class| {
            occurrence.is_a(class) || of_type.is_a(class) || schema.class(class).is_some_and(|class| class.is_a(own))
        })
    };
    own_classes(family).next().is_none()
        || own_classes(family).any(|own| Schema::ALL.into_iter().any(|schema| suits(schema, own)))
}

fn about_set(family: &Family, set: &str) -> Option<String> {
    let versions = || Schema::ALL.into_iter().filter(|schema| classes_of_set(*schema, set).next().is_some());
    if !is_for(family, set) {
        let classes: BTreeSet<_> = versions().flat_map(|schema| classes_of_set(schema, set)).collect();
        return Some(format!("{set} is for {}, which this family does not fit", Vec::from_iter(classes).join(", ")));
    }
    // IFC2X3 does not say which sets those are.
    let mut telling = versions().filter(|schema| *schema != Schema::IFC2X3).peekable();
    (telling.peek().is_some() && telling.all(|schema| is_only_for_occurrences(schema, set)))
        .then(|| format!("{set} is about one installed piece, and a product's type may not have it"))
}

fn about_member(family: &Family, set: &str, name: &str, value: &Expr) -> Option<String> {
    let known: BTreeSet<_> = Schema::ALL.into_iter().flat_map(|schema| members(schema, set)).collect();
    if !known.contains(name) {
        let hint = did_you_mean(name, known.iter().copied()).unwrap_or_else(|| "put it in a set of your own".into());
        return Some(format!("{set} has no member {name}; {hint}"));
    }
    let kinds: Vec<_> = Schema::ALL.into_iter().filter_map(|schema| property_type(schema, set, name)).collect();
    if !kinds.is_empty() && kinds.iter().all(|(_, holding)| *holding == Holding::Other) {
        return Some("the standard makes it a table or a reference, which a family cannot provide".into());
    }
    let items: BTreeSet<_> = Schema::ALL.into_iter().flat_map(|schema| enumeration(schema, set, name)).collect();
    values(family, value).into_iter().find_map(|value| {
        let hints: Option<Vec<_>> = kinds.iter().map(|(kind, holding)| misfit(kind, *holding, &value)).collect();
        if let Some(hint) = hints.and_then(|hints| hints.first().copied()) {
            return Some(format!("the standard makes it an {}, which cannot hold {value}; {hint}", kinds[0].0));
        }
        let is_listed = |item: &&str| enumeration_item(&Datum::text(item)) == enumeration_item(&value);
        let is_free = items.is_empty() || kinds.iter().any(|(_, holding)| *holding != Holding::Enumerated);
        (!is_free && !items.iter().any(is_listed)).then(|| {
            format!(
                "\"{value}\" is not in its enumeration; use one of {}",
                Vec::from_iter(items.iter().copied()).join(", ")
            )
        })
    })
}

/// The texts and truth values that an expression can have, and some of its numbers.
fn values(family: &Family, value: &Expr) -> Vec<Datum> {
    #[derive(Default)]
    struct Collector(RefCell<Vec<Datum>>);
    impl Sieve for Collector {
        fn accepts(&self, value: &Datum) -> bool {
            self.0.borrow_mut().push(value.clone());
            true
        }

        fn turns(&self, _: &Unit) -> Option<Vec<Number>> {
            Some(Vec::new())
        }
    }
    let collector = Collector::default();
    family.gives(value, &collector);
    collector.0.into_inner()
}
