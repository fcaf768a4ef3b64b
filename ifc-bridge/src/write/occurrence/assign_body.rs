//! An occurrence shows its type's geometry through a mapped item. That item also moves the body to its seat, so the
//! occurrence's placement, on which ports and other elements may depend, stays as it is.

use glam::{DAffine3, DMat3};
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::remove_parts::parts_of_body;
use crate::file::entity::Entity;
use crate::geometry::{body_representations, is_plan};
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::size_and_frame::{Pair, SIZE_ATTRIBUTES, is_same};
use crate::write::draft::Draft;
use crate::write::product::add_type::Product;
use crate::write::shapes::View;

/// Makes the size attributes say the product's size, and returns what they say.
pub(crate) fn assign_size<'a>(
    draft: &mut Draft<'a>,
    entity: &Entity<'a>,
    element: &Element,
    size: Pair,
) -> Result<Pair, Diagnostic> {
    let mut stated = element.seat.stated;
    for ((name, stated), size) in SIZE_ATTRIBUTES.into_iter().zip(&mut stated).zip(size) {
        if let Some(size) = size.filter(|_| entity.class.position(name).is_some() && !is_same(*stated, size)) {
            draft.set(entity, name, &draft.length(size))?;
            *stated = Some(size);
        }
    }
    Ok(stated)
}

/// The geometry that an element has now.
pub(crate) struct OldShape<'a> {
    pub(crate) parts: Vec<Id>,
    /// The representations of its body and of those parts, and their items.
    members: Vec<Id>,
    /// Its own representations.
    all: Vec<(Role, Entity<'a>)>,
    /// Whether other elements have the same shape. A representation belongs to one shape only.
    is_shared: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Body,
    /// It says where the element is, whatever its product.
    Locator,
    Plan,
    /// An elevation, an outline or a clearance.
    Drawing,
    /// It shows the product that we gave the element before.
    Ours,
}

impl<'a> OldShape<'a> {
    pub(crate) fn new(model: &'a Model, entity: &Entity<'a>) -> Self {
        let parts = parts_of_body(model, entity);
        let bodies = body_representations(entity);
        let of_parts = parts.iter().filter_map(|&part| model.ifc.get(part)).flat_map(|it| body_representations(&it));
        let mut members = Vec::new();
        for body in bodies.iter().cloned().chain(of_parts) {
            members.extend([body.id()].into_iter().chain(body.ids("Items")));
        }
        let our_type = model.type_of(entity.id()).filter(|it| it.fingerprint.is_some());
        let is_ours = |it: &Entity<'_>| {
            our_type.as_ref().is_some_and(|own| {
                it.follow_all("Items").any(|item| item.ids("MappingSource").any(|map| own.maps.contains(&map)))
            })
        };
        let role = |it: &Entity<'_>| match () {
            () if is_ours(it) => Role::Ours,
            () if it.says("RepresentationIdentifier", &["Axis"]) || it.is_a("IfcTopologyRepresentation") => {
                Role::Locator
            }
            () if bodies.iter().any(|body| body.id() == it.id()) => Role::Body,
            () if is_plan(it) => Role::Plan,
            () if it.says("RepresentationIdentifier", &["Body", "Body-FallBack", "Box"]) => Role::Body,
            () => Role::Drawing,
        };
        let shape = entity.follow("Representation");
        let all =
            shape.iter().flat_map(|shape| shape.follow_all("Representations")).map(|it| (role(&it), it)).collect();
        Self { parts, members, all, is_shared: shape.is_some_and(|shape| shape.instance.uses() > 1) }
    }

    pub(crate) fn layer(&self, draft: &Draft<'_>) -> Option<Id> {
        let mut holders = self.members.iter().flat_map(|&member| draft.describers.of(member)).map(|link| link.to);
        holders.find(|&holder| draft.model.ifc.is_a(holder, "IfcPresentationLayerAssignment"))
    }

    fn keep(&self, draft: &mut Draft<'_>, old: &Entity<'_>) -> Id {
        if !self.is_shared {
            return old.id();
        }
        let attributes: Vec<_> = old.class.attributes.iter().map(|name| (*name, old.get(name).clone())).collect();
        draft.add(old.class.name, &attributes)
    }
}

/// Replaces the element's geometry by that of the product in `frame`, and returns a note if a drawing was lost. The old
/// drawings stay if they `are_true` of the product, unless it has a symbol of its own for the plan.
pub(crate) fn assign_shape<'a>(
    draft: &mut Draft<'a>,
    (entity, element): (&Entity<'a>, &Element),
    old: &OldShape<'a>,
    (product, frame): (&Product, DAffine3),
    are_true: bool,
) -> Result<Option<String>, Diagnostic> {
    // A plan symbol says nothing of a window in a roof.
    let is_upright = element.world.is_none_or(|world| (world * frame).matrix3.z_axis.z > 0.99);
    let symbols = if is_upright { &product.symbols[..] } else { &[] };
    let mut representations = add_mapped(draft, product.body.iter().chain(symbols), frame);
    if let Some(layer) = old.layer(draft) {
        representations.iter().for_each(|new| draft.enlist(layer, "AssignedItems", *new));
    }
    let mut lost = Vec::new();
    for (role, other) in &old.all {
        match role {
            Role::Body if product.body.is_none() => representations.insert(0, old.keep(draft, other)),
            Role::Ours if product.body.is_none() && !is_plan(other) => {
                representations.insert(0, old.keep(draft, other))
            }
            Role::Body | Role::Ours => {}
            Role::Plan if !symbols.is_empty() => {}
            Role::Plan | Role::Drawing if !are_true => lost.extend(other.text("RepresentationIdentifier")),
            Role::Plan | Role::Drawing | Role::Locator => representations.push(old.keep(draft, other)),
        }
    }
    if !representations.iter().copied().eq(old.all.iter().map(|(_, it)| it.id())) {
        let shape = (!representations.is_empty()).then(|| draft.add_shape(representations));
        draft.set(entity, "Representation", &shape.into())?;
    }
    lost.sort_unstable();
    lost.dedup();
    Ok((!lost.is_empty())
        .then(|| format!("the old {} drawing was removed, since it no longer shows the product", lost.join(" and "))))
}

/// The representations that show these maps in `frame`.
pub(crate) fn add_mapped<'m>(
    draft: &mut Draft<'_>,
    maps: impl Iterator<Item = &'m (View, Id)>,
    frame: DAffine3,
) -> Vec<Id> {
    let each = maps.map(|(view, map)| {
        let target = add_operator(draft, frame);
        let item = draft.add("IfcMappedItem", &[("MappingSource", (*map).into()), ("MappingTarget", target.into())]);
        draft.add_representation(view, "MappedRepresentation", Value::list([item]))
    });
    each.collect()
}

fn add_operator(draft: &mut Draft<'_>, frame: DAffine3) -> Id {
    let mut attributes = vec![("LocalOrigin", draft.point(&frame.translation.to_array()))];
    if frame.matrix3 != DMat3::IDENTITY {
        let axes = ["Axis1", "Axis2", "Axis3"].into_iter().enumerate();
        attributes.extend(axes.map(|(at, name)| (name, draft.direction(frame.matrix3.col(at)))));
    }
    draft.share("IfcCartesianTransformationOperator3D", &attributes)
}
