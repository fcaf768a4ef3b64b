//! An opening gets a new body in its old placement, and its wall's net quantities follow.

use std::collections::BTreeMap;

use glam::Vec3Swizzles;
use step_express::Diagnostic;
use step_express::part21::{Id, Value};

use crate::fit::opening::Resize;
use crate::geometry::body_representations;
use crate::read::element::Element;
use crate::write::draft::Draft;
use crate::write::occurrence::assign_body::OldShape;
use crate::write::occurrence::assign_quantities::{Growth, assign_quantities};
use crate::write::product::add_type::Sets;
use crate::write::shapes::View;

/// By wall: the area and the volume that its openings have gained, in base units.
#[derive(Default)]
pub(crate) struct WallLosses(BTreeMap<Id, [f64; 2]>);

impl WallLosses {
    pub(crate) fn add(&mut self, wall: Id, area: f64, thickness: f64) {
        let losses = self.0.entry(wall).or_default();
        losses[0] += area;
        losses[1] += area * thickness;
    }

    pub(crate) fn assign(self, draft: &mut Draft<'_>) {
        let model = draft.model;
        for (wall, [area, volume]) in self.0.into_iter().filter_map(|(id, losses)| Some((model.ifc.get(id)?, losses))) {
            let follow = |name: &str, value: f64| match name.replace(' ', "").as_str() {
                "NetVolume" => Some(value - volume),
                "NetArea" | "NetSideArea" | "NetSideAreaLeft" | "NetSideAreaRight" => Some(value - area),
                _ => None,
            };
            assign_quantities(draft, (wall.id(), ""), &model.sets(&wall), &Sets::new(), Some(&follow));
        }
    }
}

pub(crate) fn resize_opening(
    draft: &mut Draft<'_>,
    element: &Element,
    resize: &Resize,
    losses: &mut WallLosses,
) -> Result<(), Diagnostic> {
    let model = draft.model;
    let Some(opening) = model.ifc.get(resize.opening) else { return Ok(()) };
    let Some((own, seat)) = model.geometry.world_frame(&opening).zip(element.frame_in_world()) else { return Ok(()) };
    let items: Vec<_> = resize.prisms.iter().map(|prism| draft.add_prism(prism, own.inverse() * seat)).collect();
    let context = body_representations(&opening).first().and_then(|body| body.get("ContextOfItems").as_reference());
    let body = draft.add_representation(&View::body(context), "SweptSolid", Value::list(items));
    if let Some(layer) = OldShape::new(model, &opening).layer(draft) {
        draft.enlist(layer, "AssignedItems", body);
    }
    let shape = draft.add_shape(vec![body]);
    draft.set(&opening, "Representation", &shape.into())?;

    let [old, new] = [resize.old, resize.new].map(|bounds| bounds.size().xz());
    let growth = Growth { old: old.into(), new: new.into(), stated: [None; 2] };
    assign_quantities(
        draft,
        (opening.id(), ""),
        &model.sets(&opening),
        &Sets::new(),
        Some(&|name, value| growth.follow(name, value)),
    );
    losses.add(resize.wall, new.element_product() - old.element_product(), resize.thickness);
    Ok(())
}
