//! Tools for facility management list a component with its spaces, and do not look at geometry to find them.

use step_express::part21::Id;

use crate::file::relations::Links;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::write::draft::{Draft, REFERRED_IN};

/// From elements to the spaces and storeys that refer to them in the file.
pub(crate) struct References(Links);

impl References {
    pub(crate) fn new(model: &Model) -> Self {
        Self(Links::in_turn(&model.ifc, REFERRED_IN.0, "RelatedElements", REFERRED_IN.1))
    }

    pub(crate) fn add(&self, draft: &mut Draft<'_>, element: Id, spaces: Vec<Id>) {
        let ifc = &draft.model.ifc;
        if !ifc.is_reference_view && !self.0.of(element).iter().any(|link| ifc.is_a(link.to, "IfcSpace")) {
            spaces.into_iter().for_each(|space| draft.relate(REFERRED_IN, space, element));
        }
    }
}

/// The spaces that an element adjoins, unless a space contains it or has it as a boundary.
pub(crate) fn unrelated_spaces(model: &Model, element: &Element) -> Vec<Id> {
    let is_contained = model.relations.containers.first(element.id).is_some_and(|it| model.ifc.is_a(it, "IfcSpace"));
    if is_contained || !model.spaces_bounded_by(element.id).is_empty() { Vec::new() } else { model.spaces_at(element) }
}
