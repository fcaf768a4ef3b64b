//! What a model states and a family fails to read, most likely by a slip.

use std::collections::BTreeSet;

use mortise_ifc_bridge::{Building, Element};
use mortise_model::{ElementFact, Family, Origin, Source, VarId, did_you_mean};
use rustc_hash::FxHashSet;

use crate::Run;

/// How many elements are searched for similar names.
const SAMPLE: usize = 200;

/// A misspelt source would otherwise quietly give every element the default.
pub(crate) fn misspelt_sources(building: &Building, elements: &[Element], run: &Run) -> Vec<String> {
    let sample = elements
        .iter()
        .step_by(elements.len().div_ceil(SAMPLE).max(1))
        .filter_map(|element| building.properties(element).ok());
    let sets = sample.flatten().flat_map(|(set, members)| members.into_keys().map(move |name| (set.clone(), name)));
    let (present, mut notes): (BTreeSet<_>, _) = (sets.collect(), Vec::new());
    let sources = || {
        run.families
            .iter()
            .flat_map(|family| family.variables.iter().flat_map(move |v| v.sources().iter().map(move |s| (family, s))))
    };
    let read: BTreeSet<_> = sources().map(|(_, source)| source.to_string()).collect();
    let asked = run.elements.iter().flat_map(|outcome| &outcome.requirements.requirements);
    let stated: FxHashSet<_> = asked.map(|asked| &asked.provenance).collect();
    for (family, source) in sources().filter(|(_, source)| !stated.contains(&Origin::Model((*source).clone()))) {
        let Source::Property { set, name } = source else { continue };
        let is_close = |a: &str, b: &str| strsim::damerau_levenshtein(&a.to_lowercase(), &b.to_lowercase()) <= 2;
        let close = present.iter().filter(|(other_set, other)| is_close(set, other_set) && is_close(name, other));
        let unread: Vec<_> =
            close.map(|(set, name)| format!("{set}.{name}")).filter(|other| !read.contains(other)).collect();
        let hint = did_you_mean(&source.to_string(), unread.iter().map(String::as_str));
        notes
            .extend(hint.map(|hint| format!("family {} reads {source}, which no element states; {hint}", family.name)));
    }
    notes
}

/// The variables that are named after a side of the element and do not read it.
fn free_sizes(family: &Family) -> impl Iterator<Item = (VarId, &'static str)> {
    let unread =
        [ElementFact::Width, ElementFact::Height].into_iter().filter(|side| family.size_variable(*side).is_none());
    let named = unread.filter_map(|side| Some((family.lookup(side.name()).ok()?, side.name())));
    named.filter(|(id, _)| family.variable(*id).sources().is_empty())
}

/// Without `from element.width`, each element would quietly get the cheapest width.
pub(crate) fn unread_sizes(run: &Run) -> Vec<String> {
    let mut notes = Vec::new();
    for (at, family) in run.families.iter().enumerate() {
        let outcomes = || run.elements.iter().filter(|it| it.family == at && it.status.variant().is_some());
        for (id, side) in free_sizes(family) {
            if outcomes().any(|outcome| outcome.requirements.requirements.iter().all(|it| it.variable != id)) {
                notes.push(format!("family {} chooses its {side} whatever the element's is", family.name));
            }
        }
    }
    notes
}

/// What the author of a family could do so that it serves buildings better.
#[doc(hidden)]
pub fn advice_for_author(family: &Family) -> Vec<String> {
    let sizes = free_sizes(family).filter(|_| !family.fits.is_empty()).map(|(id, side)| {
        let place = &family.variable(id).place;
        format!(
            "{place}: `{side}` is chosen whatever the element's is; declare it as a requirement `from element.{side}`"
        )
    });
    sizes.collect()
}
