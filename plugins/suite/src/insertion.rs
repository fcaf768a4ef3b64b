//! The decision that inserts a door or a window of one family.

use mortise_host::Decision;
use mortise_model::{Diagnostic, Family};

/// The class of the elements that a family puts into walls.
///
/// # Errors
/// If it fits neither doors nor windows.
pub fn inserted_class(family: &Family) -> Result<&str, Diagnostic> {
    let class =
        family.fits.iter().find(|class| ["IfcDoor", "IfcWindow"].iter().any(|it| it.eq_ignore_ascii_case(class)));
    let fault = || family.blame(Diagnostic::new(format!("family {} fits neither doors nor windows", family.name)));
    class.map(String::as_str).ok_or_else(fault)
}

/// The decision for these values. Among rivals, its names also choose the family.
///
/// # Errors
/// If the family has no variable of one of the names.
pub fn inserted_values(family: &Family, values: &[(String, String)], has_rivals: bool) -> Result<Decision, Diagnostic> {
    let mut decision = Decision::default();
    for (name, value) in values {
        let own = &family.variable(family.lookup_qualified(name)?).name;
        decision = decision.with(&if has_rivals { format!("{}.{own}", family.name) } else { own.clone() }, value);
    }
    Ok(decision)
}
