//! Which families fit which elements.

use mortise_ifc_bridge::{Building, Element};
use mortise_model::{Diagnostic, Family};

/// The elements that some family fits.
///
/// # Errors
/// If a family fits nothing or an unknown class, or the model is damaged.
pub fn fitted_elements(building: &Building, families: &[Family]) -> Result<Vec<Element>, Diagnostic> {
    if let Some(family) = families.iter().find(|family| family.fits.is_empty()) {
        let fault = Diagnostic::new(format!("family {} does not say which elements it fits", family.name));
        return Err(fault.with_hint("add a line such as `fits IfcDoor` to it"));
    }
    let classes: Vec<_> = families.iter().flat_map(|family| &family.fits).map(String::as_str).collect();
    building.elements(&classes).map_err(|fault| {
        let author = families.iter().find(|family| family.fits.iter().any(|class| fault.message().contains(class)));
        author.into_iter().fold(fault, |fault, family| family.blame(fault))
    })
}

/// For each element, the positions of the families that fit it.
pub fn fitting_families(building: &Building, elements: &[Element], families: &[Family]) -> Vec<Vec<usize>> {
    let fits = |element, family: &Family| family.fits.iter().any(|class| building.is_a(element, class));
    elements.iter().map(|element| (0..families.len()).filter(|at| fits(element, &families[*at])).collect()).collect()
}
