//! No rating gets lost between two runs without an issue.

use mortise_model::{Datum, Family, Origin, Performance, RequirementList, Source, Target, Variant};

use crate::Issue;
use crate::history::PastProduct;

/// What a value of this name is about, by the families' variables or else by the name itself.
fn performance<'a>(name: &str, mut families: impl Iterator<Item = &'a Family>) -> Option<Performance> {
    let of_variable =
        families.find_map(|family| Some(family.variable(family.lookup_qualified(name).ok()?).performance()));
    of_variable.unwrap_or_else(|| Performance::at(name))
}

/// An issue for each rating among the values that were chosen for an element that is gone.
pub(crate) fn orphaned_ratings<'a>(
    element: &str,
    values: impl Iterator<Item = (&'a String, Datum)>,
    families: &[Family],
) -> Vec<Issue> {
    let ratings =
        values.filter(|(name, value)| performance(name, families.iter()).is_some_and(|it| !it.asks_nothing(value)));
    ratings
        .map(|(name, value)| Issue::OrphanedRating { element: element.to_owned(), name: name.clone(), value })
        .collect()
}

/// The ratings that an element had in the last run and no longer has, unless the user has said so.
pub(crate) fn fallen(
    was: &PastProduct,
    (now, asked): (&Variant, &RequirementList),
    class: &str,
    families: &[Family],
) -> Vec<Issue> {
    let (family, set) = (now.family(), Performance::set_of(class));
    let each = was.values.iter().filter(|_| was.fingerprint != now.fingerprint()).filter_map(|(name, from)| {
        let performance = performance(name, families.iter().filter(|it| it.name == was.family))?;
        let own = family.variable_ids().find(|id| family.variable(*id).performance() == Some(performance));
        let is_by_user =
            |origin: &Origin| matches!(origin, Origin::Decision | Origin::Schedule { .. } | Origin::Setting(_));
        let on_it: Vec<_> = asked.requirements.iter().filter(|it| Some(it.variable) == own).collect();
        let (from, name) = (Datum::text(from), performance.name.to_owned());
        // Under a limit, a variable takes any number that suits the product. So only the loss of the limit tells.
        let is_measure = own.is_some_and(|id| family.variable(id).domain.unit().is_some());
        if on_it.iter().any(|it| is_by_user(&it.provenance) || is_measure) || performance.asks_nothing(&from) {
            return None;
        }
        let target = Target::Property { set: set.clone(), name: name.clone() };
        let provided = now.provided().iter().find(|(own, _)| *own == target).map(|(_, value)| value.clone());
        let to = provided.or_else(|| now.get(&family.variable(own?).name));
        let is_kept =
            to.as_ref().map_or(own.is_none() && name == "ThermalTransmittance", |to| performance.covers(to, &from));
        (!is_kept).then(|| Issue::Lowered { source: Source::Property { set: set.clone(), name }, from, to })
    });
    each.collect()
}
