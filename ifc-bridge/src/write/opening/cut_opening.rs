//! A new opening voids its wall, and a new door or window fills it.

use glam::{DAffine3, DVec3};
use mortise_model::{Datum, Performance};
use step_express::part21::{Id, Value};

use super::resize_opening::WallLosses;
use crate::fit::Fitting;
use crate::fit::frame::in_new_opening;
use crate::fit::opening::{Prism, new_hole};
use crate::fit::size::own_size;
use crate::geometry::Bounds;
use crate::read::size_and_frame::{Pair, SIZE_ATTRIBUTES};
use crate::write::draft::Draft;
use crate::write::occurrence::insert_element::add_occurrence;
use crate::write::product::add_property::add_property;
use crate::write::product::add_type::Product;
use crate::write::shapes::View;

/// In metres. An opening reaches past the faces of its wall, so that no viewer leaves a skin.
const OVERSHOOT: f64 = 0.01;

/// The new element, what its size attributes say, and the size of the opening.
pub(crate) fn cut_opening(
    draft: &mut Draft<'_>,
    fitting: &Fitting<'_>,
    product: &Product,
    context: Option<Id>,
    losses: &mut WallLosses,
) -> Option<(Id, Pair, Pair)> {
    let (element, hole) = (fitting.element, new_hole(fitting)?);
    let (cut, seed) = (element.cut()?, &element.global_id);
    let wall = draft.model.ifc.get(cut.wall)?;
    let in_wall = draft.model.geometry.world_frame(&wall)?.inverse() * element.world?;
    let placement = draft.add_placement(wall.get("ObjectPlacement").as_reference(), in_wall);
    let through = Bounds { min: hole.min - DVec3::Y * OVERSHOOT, max: hole.max + DVec3::Y * OVERSHOOT };
    let solid = draft.add_prism(&Prism::of_box(through), DAffine3::IDENTITY);
    let body = draft.add_representation(&View::body(context), "SweptSolid", Value::list([solid]));
    let attributes = [
        ("Name", "Opening".into()),
        ("ObjectPlacement", placement.into()),
        ("Representation", draft.add_shape(vec![body]).into()),
        ("PredefinedType", Value::enumeration("OPENING")),
    ];
    let opening = draft.add_rooted("IfcOpeningElement", seed, &attributes);
    let voids = [("RelatingBuildingElement", wall.id().into()), ("RelatedOpeningElement", opening.into())];
    draft.add_rooted("IfcRelVoidsElement", seed, &voids);

    let (space, own) = ([hole.max.x, hole.max.z], own_size(fitting.variant));
    let size = [0, 1].map(|side| own[side].unwrap_or(space[side]));
    let placement = draft.add_placement(Some(placement), in_new_opening(fitting)?);
    let attributes = [0, 1].map(|side| (SIZE_ATTRIBUTES[side], draft.length(size[side])));
    let id = add_occurrence(draft, element, product, (cut.container, placement), &attributes);
    let fills = [("RelatingOpeningElement", opening.into()), ("RelatedBuildingElement", id.into())];
    draft.add_rooted("IfcRelFillsElement", seed, &fills);
    let common = Performance::set_of(element.class);
    let mark = element.mark.as_deref().map(Datum::text);
    for (set, name, value) in [(&*common, "IsExternal", &cut.is_external), ("Identity Data", "Mark", &mark)] {
        let is_provided = product.properties.get(set).is_some_and(|members| members.contains_key(name));
        let members = value.iter().filter(|_| !is_provided).map(|it| add_property(draft, set, name, it).0).collect();
        draft.give_set(id, seed, ("IfcPropertySet", set), members);
    }
    losses.add(cut.wall, space[0] * space[1], cut.thickness);
    Some((id, size.map(Some), space.map(Some)))
}
