//! The numbers of the elements, from where the project says.

use mortise_ifc_bridge::{Building, Element};
use mortise_model::Diagnostic;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

/// Reads each mark from `key`, and returns whether any element has one there. `None` leaves the property `Mark`.
pub(crate) fn read_marks(building: &Building, elements: &mut [Element], key: Option<&str>) -> bool {
    let Some(key) = key else { return true };
    elements.par_iter_mut().for_each(|element| element.mark = building.label(element, key));
    elements.is_empty() || elements.iter().any(|element| element.mark.is_some())
}

pub(crate) fn no_marks(key: &str) -> Diagnostic {
    Diagnostic::new(format!("no element has a mark in \"{key}\""))
        .with_hint("name Name, Tag, Description, a property or Set.Property")
        .about_options(&["mark"])
}

/// A note, if elements of one class share a mark.
pub(crate) fn repeated_marks(elements: &[Element]) -> Option<String> {
    const MOST_NAMED: usize = 5;
    let (mut seen, mut named) = (FxHashSet::default(), FxHashSet::default());
    let marks = elements.iter().filter_map(|element| Some((element.class, element.mark.as_deref()?)));
    let repeated: Vec<_> =
        marks.filter(|mark| !seen.insert(*mark) && named.insert(mark.1)).map(|(_, mark)| mark).collect();
    let rest = if repeated.len() > MOST_NAMED { ", ..." } else { "" };
    (!repeated.is_empty()).then(|| {
        format!("marks that several elements have: {}{rest}", repeated[..repeated.len().min(MOST_NAMED)].join(", "))
    })
}
