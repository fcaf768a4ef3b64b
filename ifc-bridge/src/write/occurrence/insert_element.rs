//! A new element stands against a wall of its space. Its placement counts from its storey, which also contains it.
//!
//! The product's frame is the element's own: y = 0 is the face of the wall, +y is the room and z = 0 is the floor.

use glam::{DAffine3, DVec3};
use mortise_model::Variant;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use super::assign_body::add_mapped;
use super::assign_quantities::assign_quantities;
use super::assign_type::join_type;
use crate::file::entity::Entity;
use crate::file::property::label;
use crate::geometry::{Bounds, bounds_of_solids};
use crate::read::element::Element;
use crate::read::model::Model;
use crate::read::site::{CLASS, INSERTION_SET, POSITION, SPACE, Site, Spot};
use crate::read::size_and_frame::SAME;
use crate::read::statements::Statements;
use crate::write::draft::{Attributes, BY_PROPERTIES, Draft, IN_STRUCTURE};
use crate::write::product::add_property::{add_set, add_single_value};
use crate::write::product::add_type::Product;

/// Where a product goes.
pub(crate) struct Position<'a> {
    site: &'a Site,
    container: Entity<'a>,
    /// The container's placement, if it has a usable one.
    parent: Option<Id>,
    /// From the element's coordinates to the world's, and to the parent's.
    pub(crate) world: DAffine3,
    local: DAffine3,
    /// If the family has not kept to the place.
    pub(crate) note: Option<String>,
}

impl<'a> Position<'a> {
    /// `None` unless the element has a site with a free place.
    pub(crate) fn new(model: &'a Model, element: &'a Element, variant: &Variant) -> Option<Self> {
        let site = element.site.as_deref()?;
        let (spot, container) = (site.spot()?, site.container(model)?);
        let body = bounds_of_solids(variant.solids()).unwrap_or(Bounds { min: DVec3::ZERO, max: DVec3::ZERO });
        let spare = spot.width - body.size().x;
        let start = if spare < 0.0 { spare / 2.0 } else { (spot.middle - body.size().x / 2.0).clamp(0.0, spare) };
        let world = spot.frame * DAffine3::from_translation(DVec3::X * (start - body.min.x));
        let outer = model.geometry.world_frame(&container);
        let parent = outer.and(container.get("ObjectPlacement").as_reference());
        Some(Self {
            site,
            container,
            parent,
            world,
            local: outer.unwrap_or_default().inverse() * world,
            note: excess(spot, body),
        })
    }

    fn add_mark(&self, draft: &mut Draft<'_>, element: Id, global_id: &str) {
        let lengths = self.local.translation.to_array().map(|it| Value::typed("IFCLENGTHMEASURE", draft.length(it)));
        let values = [(SPACE, label(&self.site.key)), (CLASS, label(self.site.class))].into_iter();
        let values = values.chain(POSITION.into_iter().zip(lengths));
        let properties = values.map(|(name, value)| add_single_value(draft, name, value, None)).collect();
        let set = add_set(draft, INSERTION_SET, global_id, properties);
        draft.relate(BY_PROPERTIES, set, element);
    }
}

fn excess(spot: &Spot, body: Bounds) -> Option<String> {
    let limits = [
        (body.size().x, spot.width, "wider"),
        (body.max.z, spot.height, "higher"),
        (body.max.y, Spot::DEPTH, "deeper"),
    ];
    let (_, free, word) = limits.into_iter().find(|(size, free, _)| size - free > SAME)?;
    Some(format!("the product is {word} than the {:.0} mm that are known to be free; check its place", free * 1e3))
}

pub(crate) fn insert_element(
    draft: &mut Draft<'_>,
    element: &Element,
    position: &Position<'_>,
    product: &Product,
) -> Id {
    let placement = draft.add_placement(position.parent, position.local);
    let id = add_occurrence(draft, element, product, (position.container.id(), placement), &[]);
    position.add_mark(draft, id, &element.global_id);
    id
}

/// A new element whose frame is its product's, with `more` attributes.
pub(crate) fn add_occurrence(
    draft: &mut Draft<'_>,
    element: &Element,
    product: &Product,
    (container, placement): (Id, Id),
    more: &Attributes<'_>,
) -> Id {
    let representations = add_mapped(draft, product.body.iter().chain(&product.symbols), DAffine3::IDENTITY);
    let shape = (!representations.is_empty()).then(|| draft.add_shape(representations));
    let attributes = [
        ("Name", element.name.as_deref().into()),
        ("ObjectPlacement", placement.into()),
        ("Representation", shape.into()),
    ];
    let id = draft.add_identified(element.class, &element.global_id, &[&attributes, more].concat());
    join_type(draft, id, product);
    draft.relate(IN_STRUCTURE, container, id);
    assign_quantities(draft, (id, &element.global_id), &[], &product.quantities, None);
    id
}

/// Follows a change of the room or the product, and returns a note if the element has moved. The placement
/// is changed and not replaced, so that ports that the architect has added go along.
pub(crate) fn move_element<'a>(
    draft: &mut Draft<'a>,
    element: &Statements<'a>,
    position: &Position<'_>,
) -> Result<Option<String>, Diagnostic> {
    let (Statements { entity, sets, .. }, Model { geometry, relations, ifc, .. }) = (element, draft.model);
    let container = position.container.id();
    let is_contained =
        [relations.containers.first(entity.id()), relations.storey(ifc, entity.id())].contains(&Some(container));
    let Some((old, placement)) = geometry.world_frame(entity).zip(entity.follow("ObjectPlacement")) else {
        return Ok(None);
    };
    if is_contained && old.abs_diff_eq(position.world, SAME) {
        return Ok(None);
    }
    let axes = draft.axes(position.local);
    draft.set(&placement, "RelativePlacement", &axes)?;
    draft.set(&placement, "PlacementRelTo", &position.parent.into())?;
    if !is_contained {
        relations
            .containers
            .of(entity.id())
            .iter()
            .for_each(|it| draft.unlist(it.relation, "RelatedElements", entity.id()));
        draft.relate(IN_STRUCTURE, container, entity.id());
    }
    let marks = sets.iter().filter(|set| set.text("Name") == Some(INSERTION_SET));
    marks.for_each(|set| draft.replace_set(entity.id(), set.id(), None));
    position.add_mark(draft, entity.id(), entity.text("GlobalId").unwrap_or_default());
    Ok(Some(format!(
        "it was moved by {:.0} mm to suit its space",
        old.translation.distance(position.world.translation) * 1e3
    )))
}
