//! Which format version a file needs.

use mortise_model::{ElementFact, Family, Form, Purpose, Source};

/// The newest that is read.
pub(super) const NEWEST: i64 = 2;

/// The oldest version that can hold these families, so that older releases read all that they can.
pub(super) fn needed_for(families: &[Family]) -> i64 {
    if families.iter().any(needs_version_2) { 2 } else { 1 }
}

fn needs_version_2(family: &Family) -> bool {
    let of_requirements = family.variables.iter().flat_map(|variable| variable.sources());
    let of_selector = family.inserts.iter().flat_map(|insertion| insertion.into.sources());
    let has_lists = !(family.annotations.is_empty()
        && family.amounts.is_empty()
        && family.wordings.is_empty()
        && family.tests.is_empty());
    has_lists
        || family.number_property.is_some()
        || family.variables.iter().any(|variable| variable.purpose != Purpose::Product)
        || family.shapes.iter().any(|shape| matches!(shape.form, Form::Mesh { .. }))
        || family.has_later_units()
        || of_requirements.chain(of_selector).any(came_with_version_2)
}

fn came_with_version_2(source: &Source) -> bool {
    use ElementFact::{Action, Leaves, Outline, Span};
    match source {
        Source::Scaled(basis, _) => came_with_version_2(basis),
        _ => matches!(source, Source::Element(Leaves | Action | Outline | Span)),
    }
}
