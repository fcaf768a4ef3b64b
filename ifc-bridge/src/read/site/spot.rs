//! Finds the free stretch of wall at which a new element stands. Lengths are in metres.
//!
//! Each side of the room is looked at on its own: x runs along it, y into the room, and heights count from the floor.

use glam::{DAffine3, DMat3, DVec2, DVec3};
use step_express::part21::Id;

use super::fixture::{Fixture, Role};
use crate::geometry::{Edge, Room};

/// A smaller place holds nothing.
const SMALLEST: f64 = 0.5;
/// A place is no better for being longer or higher than this.
const AMPLE: [f64; 2] = [3.0, 1.0];
/// What is kept free in front of the wall, and beside the place.
const DEPTH: f64 = Spot::DEPTH;
const MARGIN: f64 = 0.05;
/// How far behind the face of a wall a door or window may lie.
pub(crate) const REVEAL: f64 = 0.5;
/// How far the face of a wall may lie behind the side of a space, and how far before it. Some spaces leave out the
/// finishes, and some reach to the middle of the wall.
const FACE: [f64; 2] = [-0.15, 0.3];
/// What the leaf of a door in the next wall sweeps.
const SWING: f64 = 0.9;
/// What is lower than this is part of the floor. A sill board reaches as far below its opening.
const TRIM: f64 = 0.1;
const FLUSH: f64 = 0.005;

/// From and to, along x.
type Span = [f64; 2];

#[derive(Clone, Debug)]
pub(crate) struct Spot {
    /// Its origin is on the floor, at the start of the place.
    pub(crate) frame: DAffine3,
    pub(crate) width: f64,
    pub(crate) height: f64,
    /// Where on x the element's middle should be.
    pub(crate) middle: f64,
    pub(crate) wall: Id,
    pub(crate) above: Option<Above>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Above {
    pub(crate) id: Id,
    pub(crate) width: f64,
    pub(crate) sill: f64,
}

impl Spot {
    pub(crate) const DEPTH: f64 = 0.25;

    /// The best place: under one of `under` if there is such a place, then the largest. `taken` are those of others.
    pub(crate) fn find(room: &Room, near: &[&Fixture], under: &dyn Fn(Id) -> bool, taken: &[Self]) -> Option<Self> {
        let outline = room.outline();
        let bars = outline.iter().map(|(edge, _)| *edge).chain(taken.iter().map(Self::front)).collect::<Vec<_>>();
        let faces = outline.iter().flat_map(|&(edge, floor)| Face::all(edge, floor, room.bounds.max.z, near));
        let spots = faces.flat_map(|face| face.spots(room, near, &bars, under));
        spots.reduce(|best, next| if next.merit() > best.merit() { next } else { best })
    }

    /// Whole numbers, so that noise does not decide between equal places.
    fn merit(&self) -> (bool, [i64; 3]) {
        let size = self.width.min(AMPLE[0]) * self.height.min(AMPLE[1]);
        let figures = [size, self.above.map_or(0.0, |above| above.width), self.width];
        (self.above.is_some(), figures.map(|figure| (figure * 100.0).round() as i64))
    }

    /// A line through what may stand here.
    fn front(&self) -> Edge {
        [0.0, self.width].map(|x| self.frame.transform_point3(DVec3::new(x, DEPTH / 2.0, 0.0)).truncate())
    }
}

/// A run of wall along one side of a room.
#[derive(Clone)]
struct Face {
    origin: DVec2,
    along: DVec2,
    floor: f64,
    top: f64,
    span: Span,
    walls: Vec<(Span, Id)>,
}

/// What lies across a face.
struct Crossing {
    span: Span,
    /// The height of its underside.
    low: f64,
    /// `None` for a wall, or a side or the ceiling of the room.
    fixture: Option<Id>,
}

impl Face {
    /// Walls that are flush with each other make one face. Where the room is open there is none.
    fn all([from, to]: Edge, floor: f64, ceiling: f64, near: &[&Fixture]) -> Vec<Self> {
        let along = (to - from).normalize();
        let side = Self { origin: from, along, floor, top: ceiling, span: [0.0, from.distance(to)], walls: Vec::new() };
        let stands = |wall: &&&Fixture| wall.bounds.min.z < floor + SMALLEST && wall.bounds.max.z > floor + SMALLEST;
        let walls = near.iter().filter(|fixture| fixture.role == Role::Wall).filter(stands);
        let mut pieces: Vec<_> =
            walls.flat_map(|wall| wall.outline.iter().filter_map(|edge| side.backed_by(wall, *edge))).collect();
        pieces.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
        let mut faces: Vec<Self> = Vec::new();
        for piece in pieces {
            let continues =
                |face: &&mut Self| face.origin.distance(piece.origin) < FLUSH && piece.span[0] < face.span[1] + FLUSH;
            if let Some(face) = faces.iter_mut().find(continues) {
                (face.span[1], face.top) = (face.span[1].max(piece.span[1]), face.top.min(piece.top));
                face.walls.extend(piece.walls);
            } else {
                faces.push(piece);
            }
        }
        faces
    }

    fn backed_by(&self, wall: &Fixture, edge: Edge) -> Option<Self> {
        // Seen from the room, the wall's own outline runs backwards.
        let [end, start] = edge.map(|point| self.local(point));
        let span = [start.x.max(self.span[0]), end.x.min(self.span[1])];
        let is_flush = (end.y - start.y).abs() < 2.0 * FLUSH && (FACE[0]..=FACE[1]).contains(&start.y);
        (is_flush && span[1] > span[0]).then(|| Self {
            origin: self.origin + self.along.perp() * start.y.max(end.y).max(0.0),
            top: self.top.min(wall.bounds.max.z),
            span,
            walls: vec![(span, wall.id)],
            ..*self
        })
    }

    fn local(&self, point: DVec2) -> DVec2 {
        DVec2::new(self.along.dot(point - self.origin), self.along.perp_dot(point - self.origin))
    }

    /// The part of an edge that lies from `back` to `front` on y.
    fn cut(&self, edge: Edge, [back, front]: [f64; 2]) -> Option<Span> {
        let [a, b] = edge.map(|point| self.local(point));
        let x_at = |end: DVec2| match end.y.clamp(back, front) {
            y if y == end.y => end.x,
            y => a.x + (y - a.y) / (b.y - a.y) * (b.x - a.x),
        };
        (a.y.max(b.y) >= back && a.y.min(b.y) <= front).then(|| [x_at(a).min(x_at(b)), x_at(a).max(x_at(b))])
    }

    fn crossings(&self, fixture: &Fixture) -> Vec<Crossing> {
        let low = fixture.bounds.min.z - self.floor;
        let cuts = |strip| fixture.outline.iter().filter_map(move |edge| self.cut(*edge, strip));
        let whole = |strip| cuts(strip).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        let in_front = [4.0 * FLUSH, DEPTH];
        let spans = match fixture.role {
            Role::Wall => cuts(in_front).collect(),
            Role::Object => Vec::from_iter(whole(in_front)),
            Role::Hole => Vec::from_iter(whole([-REVEAL, DEPTH])),
            Role::Door => {
                let beside = whole([DEPTH, REVEAL]).filter(|[from, to]| to - from < SMALLEST);
                let is_in_this_wall = whole([-REVEAL, 0.0]).is_some();
                let swept = beside.filter(|_| !is_in_this_wall).map(|[from, to]| [from - SWING, to + SWING]);
                whole([-REVEAL, DEPTH]).into_iter().chain(swept).collect()
            }
        };
        let fixture = (fixture.role != Role::Wall).then_some(fixture.id);
        spans.into_iter().map(|span| Crossing { span, low, fixture }).collect()
    }

    /// The ceiling as steps.
    fn ceiling(&self, room: &Room) -> impl Iterator<Item = Crossing> {
        let [from, to] = [self.span[0] + MARGIN, self.span[1] - MARGIN];
        let steps = (((to - from) / TRIM) as u32).clamp(1, 400);
        let x = move |step: u32| from + (to - from) * f64::from(step) / f64::from(steps);
        let over = move |x: f64, y: f64| {
            room.headroom((self.origin + self.along * x + self.along.perp() * y).extend(self.floor))
        };
        (0..steps).map(move |step| {
            let span = [x(step), x(step + 1)];
            let corners = span.into_iter().flat_map(|x| [over(x, FLUSH), over(x, DEPTH)]);
            Crossing { span, low: corners.fold(f64::INFINITY, f64::min), fixture: None }
        })
    }

    fn spots(&self, room: &Room, near: &[&Fixture], bars: &[Edge], under: &dyn Fn(Id) -> bool) -> Vec<Spot> {
        let is_level = |it: &&&Fixture| it.bounds.max.z > self.floor + TRIM && it.bounds.min.z < self.top;
        let mut crossings: Vec<_> = near.iter().filter(is_level).flat_map(|it| self.crossings(it)).collect();
        let bars = bars.iter().filter_map(|edge| self.cut(*edge, [4.0 * FLUSH, DEPTH]));
        crossings.extend(bars.map(|span| Crossing { span, low: 0.0, fixture: None }));
        crossings.extend(self.ceiling(room));
        crossings.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));

        let open = self.gaps(&crossings, AMPLE[1]);
        let mut spots: Vec<_> =
            open.into_iter().filter_map(|gap| self.spot(gap, middle(gap), &crossings, None)).collect();
        for &Crossing { span, low, fixture } in &crossings {
            let is_along = span[1] - span[0] >= DEPTH + TRIM;
            let Some(id) = fixture.filter(|id| is_along && low >= SMALLEST && under(*id)) else { continue };
            let gaps = self.gaps(&crossings, (low - TRIM).min(AMPLE[1]));
            let gap = gaps.into_iter().find(|gap| (gap[0]..gap[1]).contains(&middle(span)));
            let above = Above { id, width: span[1] - span[0], sill: low };
            spots.extend(gap.and_then(|gap| self.spot(gap, middle(span), &crossings, Some(above))));
        }
        spots
    }

    /// The stretches that are free up to a height. `crossings` are sorted.
    fn gaps(&self, crossings: &[Crossing], height: f64) -> Vec<Span> {
        let (mut gaps, mut from, end) = (Vec::new(), self.span[0] + MARGIN, self.span[1] - MARGIN);
        for crossing in crossings.iter().filter(|crossing| crossing.low < height) {
            gaps.push([from, end.min(crossing.span[0] - MARGIN)]);
            from = from.max(crossing.span[1] + MARGIN);
        }
        gaps.push([from, end]);
        gaps.retain(|[from, to]| to - from >= SMALLEST);
        gaps
    }

    fn spot(&self, [from, to]: Span, middle: f64, crossings: &[Crossing], above: Option<Above>) -> Option<Spot> {
        let overhead = crossings.iter().filter(|crossing| crossing.span[0] < to && crossing.span[1] > from);
        let height = overhead.map(|crossing| crossing.low).fold(self.top - self.floor, f64::min);
        let axes = DMat3::from_cols(self.along.extend(0.0), self.along.perp().extend(0.0), DVec3::Z);
        let frame = DAffine3::from_mat3_translation(axes, (self.origin + self.along * from).extend(self.floor));
        let wall = self.walls.iter().find(|(span, _)| middle <= span[1])?.1;
        Some(Spot { frame, width: to - from, height, middle: middle - from, wall, above })
    }
}

fn middle([from, to]: Span) -> f64 {
    (from + to) / 2.0
}
