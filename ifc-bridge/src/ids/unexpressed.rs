//! Demands on the value of a property that a family knows nothing of.

use mortise_model::{Family, Performance, Source};

use super::blank::blanks;
use super::prospect::Prospect;
use super::specification::PropertyFacet;
use crate::write::brought_properties;

/// The set and name of each property that a family reads.
fn read_properties(family: &Family) -> impl Iterator<Item = (&str, &str)> {
    family.variables.iter().flat_map(|variable| variable.sources()).filter_map(|source| match source {
        Source::Property { set, name } => Some((&**set, &**name)),
        _ => None,
    })
}

pub(super) fn reads(family: &Family, facet: &PropertyFacet) -> bool {
    read_properties(family).any(|(set, name)| facet.names(set, name))
}

/// Whether a facet asks for a value that only some products have. It does if it is about a performance, or about a
/// property that one of the `rivals` reads or provides.
pub(super) fn is_about_the_product(prospect: &Prospect<'_>, facet: &PropertyFacet, rivals: &[&Family]) -> bool {
    let Some(wanted) = &facet.value else { return false };
    let common_set = Performance::set_of(prospect.class.name);
    let set = facet.set.values.first().unwrap_or(&common_set).as_str();
    let listed = facet.name.values.iter().map(String::as_str).filter(|name| Performance::named(name).is_some());
    let performances = listed.chain(Performance::ALL.map(|it| it.name)).map(|name| (set, name));
    let of_rivals = rivals
        .iter()
        .flat_map(|it| read_properties(it).chain(brought_properties(it).map(|(set, name, _)| (set, name))));
    let is_any_truth =
        [true, false].iter().all(|truth| wanted.values.iter().any(|it| wanted.truth(it) == Some(*truth)));
    // "Above zero" is how an IDS asks for a number to be filled in.
    let is_any_number = wanted.values.is_empty()
        && matches!(&wanted.bounds[..], [only] if only.side.is_gt() && only.limit.trim().parse() == Ok(0.0));
    let mut named = performances.chain(of_rivals).filter(|(set, name)| facet.names(set, name));
    !is_any_truth && !is_any_number && named.any(|(set, name)| blanks(prospect.model, facet, set, name).is_empty())
}
