//! An occurrence shows its type's geometry through a mapped item. That item also moves the body to its seat, so the
//! occurrence's placement, on which ports and other elements may depend, stays as it is.

use glam::{DAffine3, DMat3, DVec3};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_body::add_representation;
use super::add_type::Product;
use super::draft::Draft;
use super::remove_parts::parts_of_body;
use crate::file::entity::Entity;
use crate::geometry::body_representations;
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::size_and_frame::{Pair, SIZE_ATTRIBUTES, is_same};

/// Makes the size attributes say the product's size, and returns what they say.
pub(super) fn assign_size<'a>(
    draft: &mut Draft<'a>,
    entity: &Entity<'a>,
    element: &Element,
    product: &Product,
) -> Result<Pair, Diagnostic> {
    let mut stated = element.seat.stated;
    for ((name, stated), size) in SIZE_ATTRIBUTES.into_iter().zip(&mut stated).zip(product.size) {
        if let Some(size) = size.filter(|_| entity.class.position(name).is_some() && !is_same(*stated, size)) {
            draft.set(entity, name, &draft.length(size))?;
            *stated = Some(size);
        }
    }
    Ok(stated)
}

/// The geometry that an element has now.
pub(super) struct OldBody {
    pub(super) parts: Vec<Id>,
    /// The representations and their items.
    members: Vec<Id>,
    kept: Vec<Id>,
    outdated: Vec<String>,
}

impl OldBody {
    pub(super) fn new(model: &Model, entity: &Entity<'_>) -> Self {
        let parts = parts_of_body(model, entity);
        let of_parts = parts.iter().filter_map(|&part| model.ifc.get(part)).flat_map(|it| body_representations(&it));
        let mut members = Vec::new();
        for body in body_representations(entity).into_iter().chain(of_parts) {
            members.extend([body.id()].into_iter().chain(body.ids("Items")));
        }
        let (kept, outdated) = other_representations(entity);
        Self { parts, members, kept, outdated }
    }

    fn layer(&self, draft: &Draft<'_>) -> Option<Id> {
        let mut holders = self.members.iter().flat_map(|&member| draft.describers.of(member)).map(|link| link.to);
        holders.find(|&holder| draft.model.ifc.is_a(holder, "IfcPresentationLayerAssignment"))
    }
}

/// Replaces the element's geometry, and returns a note if more than a body was lost.
pub(super) fn assign_body<'a>(
    draft: &mut Draft<'a>,
    entity: &Entity<'a>,
    element: &Element,
    old: &OldBody,
    product: &Product,
) -> Result<Option<String>, Diagnostic> {
    let seat = &element.seat;
    let shift = seat.size[0].map_or(0.0, |width| width / 2.0 - product.middle);
    let body =
        add_mapped_body(draft, product, seat.frame.unwrap_or_default() * DAffine3::from_translation(DVec3::X * shift));
    if let Some(layer) = old.layer(draft) {
        draft.enlist(layer, "AssignedItems", body);
    }
    let representations = Value::list([body].into_iter().chain(old.kept.iter().copied()));
    let shape = draft.add("IfcProductDefinitionShape", &[("Representations", representations)]);
    draft.set(entity, "Representation", &shape.into())?;
    Ok((!old.outdated.is_empty()).then(|| format!("the old {} drawing was removed", old.outdated.join(" and "))))
}

/// The representation that shows the product in `frame`.
pub(super) fn add_mapped_body(draft: &mut Draft<'_>, product: &Product, frame: DAffine3) -> Id {
    let target = add_operator(draft, frame);
    let item = draft.add("IfcMappedItem", &[("MappingSource", product.map.into()), ("MappingTarget", target.into())]);
    add_representation(draft, product.context, "MappedRepresentation", Value::list([item]))
}

fn add_operator(draft: &mut Draft<'_>, frame: DAffine3) -> Id {
    let mut attributes = vec![("LocalOrigin", draft.point(&frame.translation.to_array()))];
    if frame.matrix3 != DMat3::IDENTITY {
        let axes = ["Axis1", "Axis2", "Axis3"].into_iter().enumerate();
        attributes.extend(axes.map(|(at, name)| (name, draft.direction(frame.matrix3.col(at)))));
    }
    draft.share("IfcCartesianTransformationOperator3D", &attributes)
}

/// Those that say where the element is, which stay, and the names of those that draw the old one.
fn other_representations(entity: &Entity<'_>) -> (Vec<Id>, Vec<String>) {
    let (mut kept, mut outdated) = (Vec::new(), Vec::new());
    let Some(shape) = entity.follow("Representation") else { return (kept, outdated) };
    for other in shape.follow_all("Representations") {
        let locates = other.says("RepresentationIdentifier", &["Axis"]) || other.is_a("IfcTopologyRepresentation");
        // A representation belongs to one shape only.
        if locates && shape.instance.uses() == 1 {
            kept.push(other.id());
        } else if !other.says("RepresentationIdentifier", &["Body", "Body-FallBack", "Box"]) {
            outdated.extend(other.text("RepresentationIdentifier").map(str::to_owned));
        }
    }
    outdated.sort();
    outdated.dedup();
    (kept, outdated)
}
