//! What the handle of an old body shows.

use glam::DVec3;

use crate::geometry::Bounds;

/// A hinge or the edge of a pane is thinner than this, and a handle is not.
const THINNEST: f64 = 0.05;

/// Whether a door's hinges are at x = 0, if it has a handle at one side only.
pub(super) fn hinge_opposite(body: &[DVec3], width: f64) -> Option<bool> {
    let at_hand = || body.iter().copied().filter(|point| (0.8..1.25).contains(&point.z));
    // The jambs may have corners at any height.
    let depth = |from: f64, to: f64| {
        Bounds::around(at_hand().filter(|point| (from..to).contains(&point.x))).map_or(0.0, |bounds| bounds.size().y)
    };
    let (first, last) = (depth(0.07, 0.35 * width), depth(0.65 * width, width - 0.07));
    (first.max(last) > THINNEST && first.max(last) > 1.5 * first.min(last)).then_some(last > first)
}

/// Whether a window's room is towards +y, if something at half its height stands out of its frame on one side only.
pub(super) fn side_of_handle(body: &[DVec3], height: f64) -> Option<bool> {
    let band = |from: f64, to: f64| {
        Bounds::around(body.iter().copied().filter(|it| (from * height..to * height).contains(&it.z)))
    };
    let (middle, top) = (band(0.25, 0.75)?, band(0.8, 2.0)?);
    let (forwards, backwards) = (middle.max.y > top.max.y + 0.015, middle.min.y < top.min.y - 0.015);
    (forwards != backwards).then_some(forwards)
}
