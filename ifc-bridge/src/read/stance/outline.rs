//! The shape of a door or a window as it is seen from the room.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::geometry::{Bounds, convex_hull, edges};

/// `None` for a rectangle.
pub(super) fn of_opening(points: &[DVec3]) -> Option<&'static str> {
    outline(points, 0.03)
}

/// A sill or a cornice reaches past the corners of a body.
pub(super) fn of_body(points: &[DVec3]) -> Option<&'static str> {
    outline(points, 0.12)
}

/// A corner of the box around the points counts as cut if they stay further from it than `tolerance`.
fn outline(points: &[DVec3], tolerance: f64) -> Option<&'static str> {
    let bounds = Bounds::around(points.iter().copied())?;
    let (min, max) = (bounds.min.xz(), bounds.max.xz());
    let corners = [min, DVec2::new(max.x, min.y), max, DVec2::new(min.x, max.y)];
    let is_reached = |corner: &DVec2| points.iter().any(|point| point.xz().distance(*corner) < tolerance);
    if corners.iter().all(is_reached) {
        return None;
    }
    let hull = convex_hull(points.iter().map(|point| point.xz()).collect());
    let is_cut = corners
        .map(|corner| edges(hull.iter().copied()).any(|[a, b]| (b - a).normalize().perp_dot(corner - a) < -tolerance));
    // A curve has many short sides, where a gable or a slope has one or two.
    let is_curved = edges(hull.iter().copied()).filter(|[a, b]| (*b - *a).abs().min_element() > 1e-4).count() >= 6;
    match is_cut {
        [false, false, false, false] => None,
        [true, true, true, true] if is_curved => Some("round"),
        [false, false, true, true] if is_curved => Some("arched"),
        _ => Some("irregular"),
    }
}
