//! Doors within doors. Revit exports a nested leaf as a door of its own, and a copy that was forgotten looks the same.

use glam::DVec3;
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use crate::geometry::{Bounds, Grid, seen_from};
use crate::read::element::Element;
use crate::read::model::Model;

/// In metres: by how much the inner one may stand out.
const PLAY: f64 = 0.06;

/// Tells each door or window that lies within another, and hands its performances to that one.
pub(crate) fn find_nested(model: &Model, elements: &mut [Element]) {
    let mut grids = FxHashMap::<_, Grid>::default();
    let mut placed = FxHashMap::default();
    for (position, element) in elements.iter().enumerate().filter(|(_, element)| element.is_filling()) {
        let Some(corners) = corners(element) else { continue };
        let Some(Bounds { min, max }) = Bounds::around(corners) else { continue };
        let (bounds, kind) =
            (Bounds { min: min - 0.3, max: max + 0.3 }, (model.building_of(element.id), element.is_door()));
        grids.entry(kind).or_default().add(element.id, bounds);
        placed.insert(element.id, (position, corners, kind));
    }
    let outer_of = |inner: &Element| {
        // One that has a product and no opening was drawn by us, and keeps that product.
        let is_drawn = !inner.seat.body_is_ours || inner.seat.opening[0].is_some();
        let (_, corners, kind) = placed.get(&inner.id).filter(|_| is_drawn)?;
        let centre = (corners[0] + corners[1]) / 2.0;
        let near = grids[kind].touching(Bounds { min: centre, max: centre }).into_iter().map(|id| placed[&id].0);
        let holders = near.filter(|at| {
            rank(model, &elements[*at]) > rank(model, inner) && holds(model, &elements[*at], inner, corners)
        });
        holders.max_by_key(|at| rank(model, &elements[*at]))
    };
    let pairs: Vec<_> = elements.iter().enumerate().filter_map(|(inner, it)| Some((inner, outer_of(it)?))).collect();
    for (inner, outer) in pairs {
        elements[inner].within = Some(elements[outer].label());
        let performances = elements[inner].performances.clone();
        elements[outer].nested_performances.extend(performances);
    }
}

/// The lower left and the upper right one, in the world. A placement without geometry may be a mere default.
fn corners(element: &Element) -> Option<[DVec3; 2]> {
    element.seat.body[0].or(element.seat.opening[0])?;
    let (frame, [width, height]) = (element.frame_in_world()?, element.seat.size);
    Some([frame.translation, frame.transform_point3(DVec3::new(width?, 0.0, height?))])
}

/// Of two in one place, the larger gets the product, then the one with an opening, then the first.
fn rank(model: &Model, element: &Element) -> (i64, bool, std::cmp::Reverse<Id>) {
    let area: f64 = element.seat.size.iter().flatten().product();
    ((area * 100.0).round() as i64, model.relations.openings.first(element.id).is_some(), std::cmp::Reverse(element.id))
}

fn holds(model: &Model, outer: &Element, inner: &Element, corners: &[DVec3; 2]) -> bool {
    let (Some(frame), [Some(width), Some(height)]) = (outer.frame_in_world(), outer.seat.size) else { return false };
    let openings = [outer, inner].map(|it| model.relations.openings.first(it.id));
    // Two with an opening each, one behind the other, are a double door or a box window.
    let is_in_series = matches!(openings, [Some(first), Some(second)] if first != second);
    let depth = if is_in_series { 0.02 } else { outer.seat.depth.unwrap_or(0.0).min(0.5) / 2.0 + PLAY };
    seen_from(frame, corners).iter().all(|corner| {
        (-PLAY..width + PLAY).contains(&corner.x)
            && (-PLAY..height + PLAY).contains(&corner.z)
            && corner.y.abs() < depth
    })
}
