//! An occurrence shows its type's geometry through a mapped item. That item also moves the body to its seat, so the
//! occurrence's placement, on which ports and other elements may depend, stays as it is.

use glam::{DAffine3, DMat3, DVec3};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::add_body::add_representation;
use super::add_type::Product;
use super::draft::Draft;
use super::remove_parts::parts_of_body;
use crate::element::Element;
use crate::entity::Entity;
use crate::geometry::body_representations;
use crate::seat::{Pair, SIZE_ATTRIBUTES, is_same};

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

/// Replaces the element's geometry, and returns a note if more than a body was lost.
pub(super) fn assign_body<'a>(
    draft: &mut Draft<'a>,
    entity: &Entity<'a>,
    element: &Element,
    product: &Product,
) -> Result<Option<String>, Diagnostic> {
    let seat = &element.seat;
    let shift = seat.size[0].map_or(0.0, |width| width / 2.0 - product.middle);
    let target = add_operator(draft, seat.frame.unwrap_or_default() * DAffine3::from_translation(DVec3::X * shift));
    let item = draft.add("IfcMappedItem", &[("MappingSource", product.map.into()), ("MappingTarget", target.into())]);
    let body = add_representation(draft, product.context, "MappedRepresentation", Value::list([item]));
    if let Some(layer) = layer(draft, entity) {
        draft.enlist(layer, "AssignedItems", body);
    }
    let (kept, outdated) = other_representations(entity);
    let representations = Value::list([body].into_iter().chain(kept));
    let shape = draft.add("IfcProductDefinitionShape", &[("Representations", representations)]);
    draft.set(entity, "Representation", &shape.into())?;
    Ok((!outdated.is_empty()).then(|| format!("the old {} drawing was removed", outdated.join(" and "))))
}

fn add_operator(draft: &mut Draft<'_>, frame: DAffine3) -> Id {
    let mut attributes = vec![("LocalOrigin", draft.point(&frame.translation.to_array()))];
    if frame.matrix3 != DMat3::IDENTITY {
        let axes = ["Axis1", "Axis2", "Axis3"].into_iter().enumerate();
        attributes.extend(axes.map(|(at, name)| (name, draft.direction(frame.matrix3.col(at)))));
    }
    draft.share("IfcCartesianTransformationOperator3D", &attributes)
}

/// The presentation layer of the old body, or of one of its items.
fn layer<'a>(draft: &Draft<'a>, entity: &Entity<'a>) -> Option<Id> {
    let ifc = &draft.model.ifc;
    let parts = parts_of_body(draft.model, entity).into_iter().filter_map(|part| ifc.get(part));
    let bodies = body_representations(entity).into_iter().chain(parts.flat_map(|part| body_representations(&part)));
    let members = bodies.flat_map(|body| [body.id()].into_iter().chain(body.ids("Items")).collect::<Vec<_>>());
    let mut holders = members.flat_map(|member| draft.describers.of(member)).map(|link| link.to);
    holders.find(|&holder| ifc.is_a(holder, "IfcPresentationLayerAssignment"))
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
