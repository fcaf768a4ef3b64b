//! Which format version a file needs.

use mortise_model::{ElementFact, Family, Source};

/// The newest that is read.
pub(super) const NEWEST: i64 = 2;

/// The oldest version that can hold these families, so that older releases read all that they can.
pub(super) fn needed_for(families: &[Family]) -> i64 {
    if families.iter().any(needs_version_2) { 2 } else { 1 }
}

fn needs_version_2(family: &Family) -> bool {
    let of_requirements = family.variables.iter().flat_map(|variable| variable.sources());
    let of_selector = family.inserts.iter().flat_map(|insertion| insertion.into.sources());
    !family.annotations.is_empty() || of_requirements.chain(of_selector).any(came_with_version_2)
}

fn came_with_version_2(source: &Source) -> bool {
    use ElementFact::{Action, Leaves, Outline, Span};
    match source {
        Source::Scaled(basis, _) => came_with_version_2(basis),
        _ => matches!(source, Source::Element(Leaves | Action | Outline | Span)),
    }
}
