//! Which families fit which elements.

use mortise_ifc_bridge::{Building, Element};
use mortise_model::{Diagnostic, Family};
use rustc_hash::FxHashSet;

use crate::Decisions;

/// The elements that some family fits, then those that some family inserts.
///
/// # Errors
/// If a family fits nothing or an unknown class, or the model is damaged.
pub fn fitted_elements(building: &Building, families: &[Family]) -> Result<Vec<Element>, Diagnostic> {
    if let Some(family) = families.iter().find(|family| family.fits.is_empty() && family.inserts.is_none()) {
        let fault = Diagnostic::new(format!("family {} does not say which elements it fits", family.name));
        return Err(fault.with_hint("add a line such as `fits IfcDoor` to it"));
    }
    let classes: Vec<_> = families.iter().flat_map(|family| &family.fits).map(String::as_str).collect();
    families.iter().try_for_each(Building::check_family)?;
    let mut elements = building.elements(&classes)?;
    let sites = building.sites(families)?;
    // What an earlier run has inserted is still sized by its space, even if a family also fits its class.
    let inserted: FxHashSet<_> = sites.iter().filter_map(Element::instance).collect();
    elements.retain(|element| element.instance().is_none_or(|it| !inserted.contains(&it)));
    elements.extend(sites);
    Ok(elements)
}

/// Those that decisions insert and that a family fits. One that is `present` was inserted by an earlier run.
pub(crate) fn inserted_elements(
    building: &Building,
    families: &[Family],
    present: &[Element],
    decisions: &Decisions,
) -> Vec<Element> {
    let insertions = decisions.iter().filter_map(|(id, decision)| Some((id, decision.insertion.as_ref()?)));
    let new = insertions.filter(|(id, _)| present.iter().all(|element| element.global_id != **id));
    let is_fitted =
        |element: &Element| families.iter().flat_map(|it| &it.fits).any(|class| building.is_a(element, class));
    new.map(|(id, opening)| building.element_in(opening, id)).filter(is_fitted).collect()
}

/// For each element, the positions of the families that fit it.
pub fn fitting_families(building: &Building, elements: &[Element], families: &[Family]) -> Vec<Vec<usize>> {
    let fits = |element, family: &Family| family.fits.iter().any(|class| building.is_a(element, class));
    let fitting = |element| (0..families.len()).filter(|at| fits(element, &families[*at])).collect();
    elements.iter().map(|element| element.inserted_by().map_or_else(|| fitting(element), <[_]>::to_vec)).collect()
}
