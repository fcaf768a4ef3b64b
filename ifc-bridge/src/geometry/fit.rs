//! Boxes around points.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use mortise_model::{Form, Solid};

/// A turned box is believed only if it is this much smaller. An open door leaf makes many boxes about equally large.
const CLEARLY_SMALLER: f64 = 0.7;
/// Of a hull with more edges, only the longest are tried.
const MOST_EDGES: usize = 64;

/// A box along the axes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) min: DVec3,
    pub(crate) max: DVec3,
}

impl Bounds {
    pub(crate) fn around(points: impl IntoIterator<Item = DVec3>) -> Option<Self> {
        let boxes = points.into_iter().map(|point| Self { min: point, max: point });
        boxes.reduce(|a, b| Self { min: a.min.min(b.min), max: a.max.max(b.max) })
    }

    /// The box around `points` in the coordinates of `axes`.
    pub(crate) fn along(axes: DMat3, points: &[DVec3]) -> Option<Self> {
        let inverse = axes.transpose();
        Self::around(points.iter().map(|&point| inverse * point))
    }

    pub(crate) fn size(self) -> DVec3 {
        self.max - self.min
    }

    pub(crate) fn centre(self) -> DVec3 {
        (self.min + self.max) / 2.0
    }
}

/// `points` in the coordinates of `frame`.
pub(crate) fn seen_from(frame: DAffine3, points: &[DVec3]) -> Vec<DVec3> {
    let inverse = frame.inverse();
    points.iter().map(|point| inverse.transform_point3(*point)).collect()
}

/// The frame of a product of this width that stands in the same place and faces the other way.
pub(crate) fn turned_round(frame: DAffine3, width: f64) -> DAffine3 {
    frame * DAffine3::from_mat3_translation(DMat3::from_diagonal(DVec3::new(-1.0, -1.0, 1.0)), DVec3::X * width)
}

/// The box around a product's shape.
pub(crate) fn bounds_of_solids(solids: &[Solid]) -> Option<Bounds> {
    Bounds::around(solids.iter().flat_map(|it| corners(&it.form).into_iter().map(|at| DVec3::from(it.at) + at)))
}

/// Enough of them to span its box.
pub(super) fn corners(form: &Form<f64>) -> Vec<DVec3> {
    let (axis, profile, length) = form.prism(4);
    [0.0, length].into_iter().flat_map(|along| profile.iter().map(move |at| axis.point(*at, along).into())).collect()
}

/// The axes of a tight box: turned in plan, then tilted, each by no more than 45 degrees.
pub(crate) fn fitted_axes(points: &[DVec3]) -> DMat3 {
    [(0, 1), (1, 2), (2, 0)].into_iter().fold(DMat3::IDENTITY, |mut axes, (first, second)| {
        let (u, v) = (axes.col(first), axes.col(second));
        let turn = tightest_turn(points.iter().map(|point| DVec2::new(point.dot(u), point.dot(v))).collect());
        (*axes.col_mut(first), *axes.col_mut(second)) = (u * turn.x + v * turn.y, v * turn.x - u * turn.y);
        axes
    })
}

/// The smallest rectangle around a convex polygon has a side along one of its edges.
fn tightest_turn(points: Vec<DVec2>) -> DVec2 {
    let hull = convex_hull(points);
    let area = |along: DVec2| {
        let turned = hull.iter().map(|point| DVec3::new(point.dot(along), along.perp_dot(*point), 0.0));
        Bounds::around(turned).map_or(0.0, |bounds| bounds.size().x * bounds.size().y)
    };
    let mut edges: Vec<_> = hull.iter().zip(hull.iter().cycle().skip(1)).map(|(from, to)| *to - *from).collect();
    edges.sort_by(|a, b| b.length_squared().total_cmp(&a.length_squared()));
    let scored =
        edges.iter().take(MOST_EDGES).filter_map(|edge| edge.try_normalize()).map(|along| (area(along), along));
    let best = scored.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(least, _)| *least < CLEARLY_SMALLER * area(DVec2::X));
    let sides = best.into_iter().flat_map(|(_, along)| [along, along.perp(), -along, -along.perp()]);
    sides.max_by(|a, b| a.x.total_cmp(&b.x)).unwrap_or(DVec2::X)
}

/// Andrew's monotone chain. The hull runs anticlockwise.
pub(crate) fn convex_hull(mut points: Vec<DVec2>) -> Vec<DVec2> {
    points.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let chain = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while chain.last_chunk().is_some_and(|&[a, b]| (b - a).perp_dot(point - a) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    [chain(&mut points.iter()), chain(&mut points.iter().rev())].concat()
}
