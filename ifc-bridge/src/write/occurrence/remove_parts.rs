//! Some exporters give a window no body, and aggregate its frame and pane instead. Those parts are the old body.

use rustc_hash::FxHashSet;
use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::geometry::body_representations;
use crate::read::model::Model;
use crate::write::draft::Draft;

pub(crate) fn parts_of_body(model: &Model, element: &Entity<'_>) -> Vec<Id> {
    let parts = model.relations.parts.of(element.id());
    let stand_for_body = !parts.is_empty() && body_representations(element).is_empty();
    parts.iter().filter(|_| stand_for_body).map(|link| link.to).collect()
}

/// A part that is more than a piece of geometry is not ours to remove.
pub(crate) fn obstacle(model: &Model, element: &Entity<'_>) -> Option<String> {
    let is_more = |&part: &Id| {
        let is_filling = ["IfcDoor", "IfcWindow"].iter().any(|class| model.ifc.is_a(part, class));
        let has_dependants = model.relations.parts.first(part).or(model.relations.voids.first(part)).is_some();
        is_filling || has_dependants || !model.ifc.is_a(part, "IfcElement")
    };
    let part = parts_of_body(model, element).into_iter().find(is_more)?;
    Some(format!(
        "it is an assembly, and a product would replace its part {part}, which is an element in its own right"
    ))
}

/// Removes the parts, and takes them out of every relationship.
pub(crate) fn remove_parts(draft: &mut Draft<'_>, parts: &[Id]) {
    if parts.is_empty() {
        return;
    }
    let (ifc, gone) = (&draft.model.ifc, parts.iter().copied().collect::<FxHashSet<_>>());
    let relations = ifc.instances("IfcRelationship").into_iter();
    let affected = relations.filter(|relation| relation.references().any(|id| gone.contains(&id)));
    for relation in affected.filter_map(|relation| ifc.decode(relation)) {
        for attribute in relation.class.attributes {
            for part in relation.ids(attribute).filter(|id| gone.contains(id)) {
                match relation.get(attribute).as_list() {
                    Some(_) => draft.unlist(relation.id(), attribute, part),
                    None => draft.remove(relation.instance),
                }
            }
        }
    }
    parts.iter().filter_map(|&part| ifc.file.get(part)).for_each(|part| draft.remove(part));
}
