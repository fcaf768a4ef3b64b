//! The side to which a door opens, and the jamb of its hinges.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::{Shown, handle};
use crate::file::entity::Entity;
use crate::geometry::{Bounds, seen_from};
use crate::read::model::Model;

/// What stands further from the frame than this is an open leaf, and no lining or handle.
const OPEN: f64 = 0.45;

/// The drawing goes before the operation type, since it is what the architect has seen. Exporters often state the
/// type's hand for a door that was flipped.
pub(super) fn swing(
    model: &Model,
    door: &Entity<'_>,
    frame: DAffine3,
    body: &[DVec3],
    width: f64,
    as_typed: Option<Shown>,
    notes: &mut Vec<String>,
) -> Shown {
    let symbol = model.geometry.place(door).map(|placed| model.geometry.plan_points(door, placed)).unwrap_or_default();
    // A step or a canopy also stands out, but not at the top of the door alone.
    let top = Bounds::around(body.iter().copied()).map_or(0.0, |bounds| 0.7 * bounds.max.z);
    let open_leaf = || open_leaves(&Vec::from_iter(body.iter().copied().filter(|point| point.z > top)), width, false);
    let typed = as_typed.unwrap_or_default();
    let Some(drawn) = open_leaves(&seen_from(frame, &symbol), width, true).or_else(open_leaf) else {
        let by_handle = || handle::hinge_opposite(body, width).filter(|_| as_typed.is_none());
        return Shown { is_hinged_first: typed.is_hinged_first.or_else(by_handle), ..typed };
    };
    let is_left = |shown: Shown| Some(shown.is_hinged_first? == shown.is_forwards?);
    if is_left(drawn).zip(is_left(typed)).is_some_and(|(drawn, typed)| drawn != typed) {
        notes.push(
            "it is drawn with the other hand than its operation type states, and the drawing was followed".into(),
        );
    }
    let turned_hinge = || Some(is_left(typed)? == drawn.is_forwards?);
    Shown { is_hinged_first: drawn.is_hinged_first.or_else(turned_hinge), ..drawn }
}

/// What the points of open leaves show. `None` if nothing stands out to one side.
fn open_leaves(points: &[DVec3], width: f64, is_drawing: bool) -> Option<Shown> {
    let bounds = Bounds::around(points.iter().copied())?;
    let is_forwards = bounds.max.y > -bounds.min.y;
    let (far, other) = if is_forwards { (bounds.max.y, -bounds.min.y) } else { (-bounds.min.y, bounds.max.y) };
    if far < OPEN || other > OPEN.max(0.6 * far) {
        return None;
    }
    let plan: Vec<_> = points.iter().map(|it| if is_forwards { it.xy() } else { DVec2::new(it.x, -it.y) }).collect();
    let tips = plan.iter().filter(|point| point.y > far - 0.01).map(|point| point.x / width);
    let (first, last) = tips.fold((f64::MAX, f64::MIN), |(first, last), x| (first.min(x), last.max(x)));
    if first < 0.4 && last > 0.6 {
        // In a body, that is as likely a deep lining. In a drawing, it is a zone to keep clear unless it is short.
        let leaves = (far < 0.75 * width).then_some(2);
        return is_drawing.then_some(Shown { is_forwards: Some(is_forwards), is_hinged_first: None, leaves });
    }
    let is_wide_open = last < 0.2 || first > 0.8;
    let is_hinged_first =
        if is_wide_open && far > 0.6 * width { last < 0.2 } else { is_around_first(&plan, far, width) };
    let leaves = (far > 0.85 * width).then_some(1);
    Some(Shown { is_forwards: Some(is_forwards), is_hinged_first: Some(is_hinged_first), leaves })
}

/// Whether the outer points of a leaf that is partly open, or narrower than the door, lie on an arc around x = 0.
fn is_around_first(plan: &[DVec2], far: f64, width: f64) -> bool {
    let outer = || plan.iter().filter(|point| point.y > 0.3 * far);
    let spread = |hinge: f64| {
        let radii = || outer().map(|point| point.distance(DVec2::new(hinge, 0.0)));
        let longest = radii().fold(0.0, f64::max);
        // A leaf is no longer than its door is wide.
        radii().map(|radius| longest - radius).sum::<f64>() / outer().count() as f64 + (longest - width).abs()
    };
    spread(0.0) <= spread(width)
}
