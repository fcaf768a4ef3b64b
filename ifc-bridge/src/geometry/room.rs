//! The shape of a space: its floor in plan, and how high it reaches. In metres, in the world's coordinates.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::faces::{Ring, Shell};
use super::fit::Bounds;

/// A level face this near the lowest point is floor: a room may have a step or two.
const STEPS: f64 = 0.6;
const LEVEL: f64 = 0.005;

#[derive(Debug)]
pub(crate) struct Room {
    pub(crate) bounds: Bounds,
    pub(crate) area: f64,
    /// `None` if it is cut in a way that is not followed.
    pub(crate) volume: Option<f64>,
    floor: Vec<Ring>,
}

impl Room {
    /// `None` if the body has no level floor.
    pub(super) fn new(shells: Vec<Shell>) -> Option<Self> {
        let volume = shells.iter().map(Shell::volume).sum::<Option<f64>>().filter(|volume| *volume > 0.0);
        let mut floor: Vec<_> = shells.into_iter().flat_map(|shell| shell.rings).collect();
        let bounds = Bounds::around(floor.iter().flat_map(|ring| ring.points.iter().copied()))?;
        let highest = bounds.min.z + STEPS.min(bounds.size().z / 2.0);
        floor.retain(|ring| {
            Bounds::around(ring.points.iter().copied()).is_some_and(|it| it.size().z < LEVEL && it.min.z <= highest)
        });
        let area: f64 = floor.iter().map(|ring| ring.area().z.abs() * f64::from(sign(ring))).sum();
        (area.is_finite() && area > 0.0 && bounds.size().is_finite()).then_some(Self { bounds, area, volume, floor })
    }

    pub(crate) fn contains(&self, point: DVec3) -> bool {
        point.cmpge(self.bounds.min).all() && point.cmple(self.bounds.max).all() && self.covers(point.xy())
    }

    /// Whether a point of the plan is on its floor.
    pub(crate) fn covers(&self, point: DVec2) -> bool {
        let crosses = |&[a, b]: &[DVec2; 2]| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.floor.iter().filter(|ring| edges(ring).filter(crosses).count() % 2 == 1).map(sign).sum::<i32>() > 0
    }
}

fn sign(ring: &Ring) -> i32 {
    if ring.is_hole { -1 } else { 1 }
}

fn edges(ring: &Ring) -> impl Iterator<Item = [DVec2; 2]> {
    ring.points.iter().zip(ring.points.iter().cycle().skip(1)).map(|(a, b)| [a.xy(), b.xy()])
}
