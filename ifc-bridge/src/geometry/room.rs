//! The shape of a space: its floor in plan, and how high it reaches. In metres, in the world's coordinates.

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::faces::{Ring, Shell};
use super::fit::Bounds;

/// A level face this near the lowest point is floor: a room may have a step or two.
const STEPS: f64 = 0.6;
const LEVEL: f64 = 0.005;
/// Points that are nearer are the same.
const NEAR: f64 = 0.001;
/// Finding an outline takes the square of this in time.
const MOST_CORNERS: usize = 4000;

/// From and to, in plan.
pub(crate) type Edge = [DVec2; 2];

#[derive(Debug)]
pub(crate) struct Room {
    pub(crate) bounds: Bounds,
    pub(crate) area: f64,
    /// `None` if it is cut in a way that is not followed.
    pub(crate) volume: Option<f64>,
    floor: Vec<Ring>,
    /// The other faces that are not upright.
    ceiling: Vec<Ring>,
    /// The planes that clip it, likewise.
    cuts: Vec<Ring>,
}

impl Room {
    /// `None` if the body has no level floor.
    pub(super) fn new(shells: Vec<Shell>) -> Option<Self> {
        let volume = shells.iter().map(Shell::volume).sum::<Option<f64>>().filter(|volume| *volume > 0.0);
        let mut cuts: Vec<_> = shells.iter().flat_map(|shell| shell.cuts.iter().cloned()).collect();
        let rings: Vec<_> = shells.into_iter().flat_map(|shell| shell.rings).collect();
        let bounds = Bounds::around(rings.iter().flat_map(|ring| ring.points.iter().copied()))?;
        let highest = bounds.min.z + STEPS.min(bounds.size().z / 2.0);
        let (floor, mut ceiling): (Vec<_>, Vec<_>) = rings.into_iter().partition(|ring| {
            Bounds::around(ring.points.iter().copied()).is_some_and(|it| it.size().z < LEVEL && it.min.z <= highest)
        });
        let is_overhead = |ring: &Ring| !ring.is_hole && ring.area().normalize_or_zero().z.abs() > 0.1;
        ceiling.retain(is_overhead);
        cuts.retain(is_overhead);
        let area: f64 = floor.iter().map(|ring| ring.area().z.abs() * f64::from(sign(ring))).sum();
        (area.is_finite() && area > 0.0 && bounds.size().is_finite()).then_some(Self {
            bounds,
            area,
            volume,
            floor,
            ceiling,
            cuts,
        })
    }

    pub(crate) fn contains(&self, point: DVec3) -> bool {
        point.cmpge(self.bounds.min).all() && point.cmple(self.bounds.max).all() && self.covers(point.xy())
    }

    /// The straight sides of the floor, with the inside on their left, and the level of each.
    pub(crate) fn outline(&self) -> Vec<(Edge, f64)> {
        let is_simple = self.floor.iter().map(|ring| ring.points.len()).sum::<usize>() <= MOST_CORNERS;
        let mut outline: Vec<(Edge, f64)> = Vec::new();
        for ring in self.floor.iter().filter(|_| is_simple) {
            for [mut from, mut to] in sides(ring).filter_map(|side| self.on_border(side)) {
                let (along, level) = ((to - from).normalize(), ring.points[0].z);
                outline.retain(|&([a, b], other_level)| {
                    let is_in_line = (level - other_level).abs() < LEVEL && (b - a).normalize().distance(along) < NEAR;
                    let (precedes, follows) =
                        (is_in_line && b.distance(from) < NEAR, is_in_line && a.distance(to) < NEAR);
                    (from, to) = (if precedes { a } else { from }, if follows { b } else { to });
                    !precedes && !follows
                });
                outline.push(([from, to], level));
            }
        }
        outline
    }

    /// The faces of its floor, and the holes in them.
    pub(crate) fn floor(&self) -> impl Iterator<Item = impl Iterator<Item = DVec2>> {
        self.floor.iter().map(|ring| ring.points.iter().map(|point| point.xy()))
    }

    /// `None` for an edge between two faces of the floor.
    fn on_border(&self, [a, b]: Edge) -> Option<Edge> {
        let (middle, left) = ((a + b) / 2.0, (b - a).perp().try_normalize()? * NEAR);
        let is_left_inside = self.covers(middle + left);
        let is_border = a.distance(b) > NEAR && is_left_inside != self.covers(middle - left);
        is_border.then_some(if is_left_inside { [a, b] } else { [b, a] })
    }

    /// Whether a point of the plan is on its floor.
    pub(crate) fn covers(&self, point: DVec2) -> bool {
        self.floor.iter().filter(|ring| encloses(ring, point)).map(sign).sum::<i32>() > 0
    }

    /// The free height over a point of the floor, which a sloping roof lowers.
    pub(crate) fn headroom(&self, foot: DVec3) -> f64 {
        let planes = self.ceiling.iter().filter(|ring| encloses(ring, foot.xy())).chain(&self.cuts);
        let heights = planes.map(|ring| ring.area().dot(ring.points[0] - foot) / ring.area().z);
        heights.filter(|height| *height > LEVEL).fold(self.bounds.max.z - foot.z, f64::min)
    }
}

fn encloses(ring: &Ring, point: DVec2) -> bool {
    let crosses = |&[a, b]: &Edge| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

fn sign(ring: &Ring) -> i32 {
    if ring.is_hole { -1 } else { 1 }
}

fn sides(ring: &Ring) -> impl Iterator<Item = Edge> {
    edges(ring.points.iter().map(|point| point.xy()))
}

/// The edges of a polygon.
pub(crate) fn edges(corners: impl IntoIterator<Item = DVec2, IntoIter: Clone>) -> impl Iterator<Item = Edge> {
    let corners = corners.into_iter();
    corners.clone().zip(corners.cycle().skip(1)).map(|(a, b)| [a, b])
}
