//! The size of an element and the place of its product, from the stated size, the opening and the old body.
//!
//! Lengths are in metres. Pairs are width and height.

use glam::{DAffine3, DMat3, DVec3};

use crate::file::entity::Entity;
use crate::file::flaws::Flaw;
use crate::geometry::{Bounds, body_representations, fitted_axes, operator};
use crate::read::model::Model;
use crate::read::statements::Statements;

/// Casings, sills and rebates make geometry differ from the stated size by up to this much.
pub(crate) const TRIM: f64 = 0.2;
/// Lengths that differ by less are the same.
pub(crate) const SAME: f64 = 0.000_05;

pub(crate) const SIZE_ATTRIBUTES: [&str; 2] = ["OverallWidth", "OverallHeight"];
/// In the record: the size as first read.
pub(crate) const REQUIRED: [&str; 2] = ["element.width", "element.height"];
pub(crate) const REQUIRED_DEPTH: &str = "element.depth";
/// In the record: the size attributes and the outline as we left them, which shows what the architect changed since.
pub(crate) const LEFT_STATED: [&str; 2] = ["configured.width", "configured.height"];
pub(crate) const LEFT_OUTLINE: [&str; 2] = ["outline.width", "outline.height"];
pub(crate) const LEFT_DEPTH: &str = "outline.depth";

/// In the record, if the size was a guess.
pub(crate) const SIZE_GUESSED: &str = "element.sizeGuessed";

/// In metres.
const LARGEST: f64 = 1e6;

pub(crate) type Pair = [Option<f64>; 2];

#[derive(Clone, Debug, Default)]
pub(crate) struct Seat {
    /// From the frame of a product of this size to the element's. `None` without a usable placement.
    pub(crate) frame: Option<DAffine3>,
    pub(crate) size: Pair,
    /// That of the architect's body.
    pub(crate) depth: Option<f64>,
    pub(crate) stated: Pair,
    pub(crate) opening: Pair,
    pub(crate) body: Pair,
    pub(crate) body_depth: Option<f64>,
    /// Whether the body is the one of the element's type, and that type is ours.
    pub(crate) body_is_ours: bool,
    /// Whether the opening is not shared with anything beside the element.
    pub(crate) has_own_opening: bool,
    /// Whether the geometry had to be followed, and may include a casing or a gap.
    pub(crate) is_guessed: bool,
}

/// The points of an element's body, for which parts may stand, and those of its opening, in its own coordinates.
#[derive(Default)]
pub(crate) struct Clouds {
    pub(crate) body: Vec<DVec3>,
    pub(crate) opening: Vec<DVec3>,
}

impl Seat {
    /// That of an inserted element, whose frame is the product's.
    pub(crate) fn vacant(body_is_ours: bool) -> Self {
        Self { frame: Some(DAffine3::IDENTITY), body_is_ours, ..Self::default() }
    }

    pub(crate) fn find(model: &Model, statements: &Statements<'_>, clouds: &Clouds, notes: &mut Vec<String>) -> Self {
        let entity = &statements.entity;
        let stated = SIZE_ATTRIBUTES.map(|name| entity.real(name).filter(|size| *size > 0.0));
        let stated = stated.map(|size| size.map(|size| size * model.units.length()));
        if stated.iter().flatten().any(|size| *size > LARGEST) {
            entity.flawed(Flaw::AbsurdSize);
        }
        let stated = stated.map(|size| size.filter(|size| *size <= LARGEST));
        let (placed, ours) = (model.geometry.place(entity), our_frame(model, statements));
        let Clouds { body, opening } = clouds;
        let is_filling = entity.class.position("OverallWidth").is_some() || !opening.is_empty();
        let (axes, is_projected) = match ours {
            Some(frame) => (frame.matrix3, false),
            None if is_filling => orientation(stated, body, opening),
            None => (DMat3::IDENTITY, false),
        };
        let (own_body, own_opening) = (Bounds::along(axes, body), Bounds::along(axes, opening));
        let evidence =
            Evidence { stated: if is_projected { [None; 2] } else { stated }, body: own_body, opening: own_opening };
        let body_depth = evidence.body.map(|body| body.size().y);
        let is_as_left = ours.is_some() || is_same(body_depth, statements.recorded_length(LEFT_DEPTH));
        let mut seat = Self {
            frame: None,
            size: [None; 2],
            depth: if is_as_left { statements.recorded_length(REQUIRED_DEPTH) } else { body_depth },
            stated,
            opening: pair(evidence.opening),
            body: pair(evidence.body),
            body_depth,
            body_is_ours: ours.is_some(),
            has_own_opening: evidence.own_opening().is_some(),
            is_guessed: false,
        };
        seat.size = [0, 1].map(|side| seat.remembered(statements, side));
        seat.is_guessed = statements.recorded(SIZE_GUESSED).is_some()
            && (0..2).all(|side| is_same(seat.size[side], statements.recorded_length(REQUIRED[side])));
        if seat.size.contains(&None) {
            // Our own body says nothing about what the architect wants.
            let (found, is_guessed) =
                Evidence { body: evidence.body.filter(|_| ours.is_none()), ..evidence }.size(notes);
            seat.is_guessed = is_guessed && is_filling;
            notes.extend(
                is_projected.then(|| "it was measured in its own plane, since its stated size is a projection".into()),
            );
            seat.size = [0, 1].map(|side| seat.size[side].or(found[side]));
        }
        let mut origin = evidence.corner(seat.size, entity.is_a("IfcDoor") || !is_filling);
        origin.y = match (ours, evidence.body, evidence.opening) {
            (Some(frame), ..) => frame.translation.dot(axes.y_axis),
            (None, Some(bounds), _) if is_filling => plane_of_jambs(axes, body, bounds),
            (None, Some(bounds), _) => bounds.centre().y,
            (None, None, opening) => wall_faces(model, entity, axes)
                .map(|[a, b]| (a + b) / 2.0)
                .or(opening.map(|it| it.centre().y))
                .unwrap_or(0.0),
        };
        seat.frame = placed.map(|_| DAffine3::from_mat3_translation(axes, axes * origin)).filter(|it| it.is_finite());
        seat
    }

    /// The size as first read, with what the architect has changed since.
    fn remembered(&self, statements: &Statements<'_>, side: usize) -> Option<f64> {
        let recorded = |names: [&str; 2]| statements.recorded_length(names[side]);
        let required = recorded(REQUIRED)?;
        if self.stated[side].is_some() && !is_same(self.stated[side], recorded(LEFT_STATED)) {
            return self.stated[side];
        }
        match (self.opening[side].or(self.body[side].filter(|_| !self.body_is_ours)), recorded(LEFT_OUTLINE)) {
            (Some(now), Some(then)) if !is_same(Some(now), Some(then)) => Some(required + now - then),
            (Some(_), None) => None,
            _ => Some(required),
        }
    }

    /// The size through the wall: that of the wall if there is one, else that of the architect's body.
    pub(crate) fn depth_through(&self, model: &Model, entity: &Entity<'_>) -> Option<f64> {
        self.wall_thickness(model, entity).or(self.depth)
    }

    pub(crate) fn wall_thickness(&self, model: &Model, entity: &Entity<'_>) -> Option<f64> {
        wall_faces(model, entity, self.frame?.matrix3).map(|[front, back]| back - front)
    }
}

pub(crate) fn is_same(a: Option<f64>, b: Option<f64>) -> bool {
    a.zip(b).map_or(a == b, |(a, b)| (a - b).abs() < SAME)
}

/// To the micrometre.
pub(crate) fn millimetres(metres: f64) -> f64 {
    (metres * 1e6).round() / 1e3
}

fn pair(bounds: Option<Bounds>) -> Pair {
    [0, 2].map(|axis| bounds.map(|bounds| bounds.size()[axis]).filter(|size| *size > SAME))
}

/// The frame in which an earlier run placed the product, if that body is still there.
pub(crate) fn our_frame(model: &Model, statements: &Statements<'_>) -> Option<DAffine3> {
    let ours = statements.product_type.as_ref().filter(|of| of.fingerprint.is_some())?;
    let [body] = &body_representations(&statements.entity)[..] else { return None };
    let [item] = &body.follow_all("Items").collect::<Vec<_>>()[..] else { return None };
    let frame =
        ours.maps.contains(&item.get("MappingSource").as_reference()?).then(|| operator(item, "MappingTarget"))?;
    let is_rigid = (frame.matrix3.determinant() - 1.0).abs() < 1e-6;
    is_rigid.then(|| DAffine3::from_mat3_translation(frame.matrix3, frame.translation * model.units.length()))
}

impl Clouds {
    pub(crate) fn of(model: &Model, entity: &Entity<'_>) -> Self {
        let Some(placed) = model.geometry.place(entity) else { return Self::default() };
        let opening = model.relations.openings.first(entity.id()).and_then(|id| model.ifc.get(id));
        Self {
            body: model.points_with_parts(entity, placed),
            opening: opening.map(|opening| model.geometry.body_points(&opening, placed)).unwrap_or_default(),
        }
    }
}

/// Where the two faces of the wall lie along y. Openings are often drawn far deeper than the wall.
pub(crate) fn wall_faces(model: &Model, entity: &Entity<'_>, axes: DMat3) -> Option<[f64; 2]> {
    let bounds = |id| Bounds::along(axes, &model.points_with_parts(&model.ifc.get(id)?, model.geometry.place(entity)?));
    let wall = bounds(model.relations.host(entity.id())?)?;
    let opening = bounds(model.relations.openings.first(entity.id())?)?;
    Some([wall.min.y.max(opening.min.y), wall.max.y.min(opening.max.y)]).filter(|[front, back]| back - front > SAME)
}

fn agrees(size: Pair, bounds: Bounds, tolerance: f64) -> bool {
    let mut sides = size.into_iter().zip([bounds.size().x, bounds.size().z]);
    size != [None; 2] && sides.all(|(size, found)| size.is_none_or(|size| (size - found).abs() <= tolerance))
}

/// The product's axes in the element's frame. They are the element's own unless the geometry lies another way, as in
/// a roof or under an exporter that draws every element in the storey's axes. Also whether the stated size is only the
/// extent of such geometry along the element's own axes.
fn orientation(stated: Pair, body: &[DVec3], opening: &[DVec3]) -> (DMat3, bool) {
    let matches = |axes: DMat3, size: Pair, tolerance: f64| {
        [opening, body].iter().any(|points| Bounds::along(axes, points).is_some_and(|it| agrees(size, it, tolerance)))
    };
    let depth = |axes: &DMat3| Bounds::along(*axes, body).map_or(0.0, |bounds| bounds.size().y);
    let is_as_stated = matches(DMat3::IDENTITY, stated, 0.002);
    // Fitting a box takes time, and a thin body lies in its plane already.
    if is_as_stated && depth(&DMat3::IDENTITY) < TRIM {
        return (DMat3::IDENTITY, false);
    }
    let fitted = fitted_axes(if body.is_empty() { opening } else { body });
    let choices = [(0, 2), (1, 2), (0, 1), (1, 0)].map(|(across, up)| {
        DMat3::from_cols(fitted.col(across), fitted.col(up).cross(fitted.col(across)), fitted.col(up))
    });
    let thinnest = choices.into_iter().min_by(|a, b| depth(a).total_cmp(&depth(b)));
    let own_plane = thinnest.filter(|axes| depth(axes) < depth(&fitted) / 2.0).unwrap_or(fitted);
    if is_as_stated {
        let is_projected = depth(&own_plane) < depth(&DMat3::IDENTITY) / 2.0;
        return if is_projected { (own_plane, !matches(own_plane, stated, 0.002)) } else { (DMat3::IDENTITY, false) };
    }
    (choices.into_iter().find(|axes| matches(*axes, stated, TRIM)).unwrap_or(own_plane), false)
}

/// The middle of the frame along y: where both jambs are. An open leaf, a handle or a sill is at one side or low down.
fn plane_of_jambs(axes: DMat3, body: &[DVec3], bounds: Bounds) -> f64 {
    let (size, inverse) = (bounds.size(), axes.transpose());
    let upper = || body.iter().map(|&point| inverse * point).filter(|point| point.z > bounds.min.z + 0.7 * size.z);
    let jamb = |edge: f64| Bounds::around(upper().filter(|point| (point.x - edge).abs() < 0.1 * size.x));
    match (jamb(bounds.min.x), jamb(bounds.max.x)) {
        (Some(left), Some(right)) => (left.min.y.max(right.min.y) + left.max.y.min(right.max.y)) / 2.0,
        _ => bounds.centre().y,
    }
}

/// The boxes are in the product's axes.
struct Evidence {
    stated: Pair,
    body: Option<Bounds>,
    opening: Option<Bounds>,
}

impl Evidence {
    /// The opening, unless the element fills only a part of it.
    fn own_opening(&self) -> Option<Bounds> {
        let is_filled = |opening: Bounds, body: Bounds| {
            let gap = (body.min - opening.min).max(opening.max - body.max);
            gap.x.max(gap.z) <= TRIM
        };
        self.opening.filter(|&opening| self.body.is_none_or(|body| is_filled(opening, body)))
    }

    /// With whether it is a guess.
    fn size(&self, notes: &mut Vec<String>) -> (Pair, bool) {
        let (source, found) = self.own_opening().map_or(("body", self.body), |opening| ("opening", Some(opening)));
        let found = pair(found);
        let is_confirmed = [self.opening, self.body].iter().flatten().any(|bounds| agrees(self.stated, *bounds, TRIM));
        if is_confirmed || found.contains(&None) || self.stated == [None; 2] {
            let is_by_body = self.stated.contains(&None) && self.own_opening().is_none() && self.body.is_some();
            return ([0, 1].map(|side| self.stated[side].or(found[side])), is_by_body);
        }
        let show =
            |size: Pair| size.map(|side| side.map_or("?".into(), |side| format!("{:.0}", side * 1e3))).join(" x ");
        notes.push(format!(
            "the stated size of {} mm disagrees with the geometry, so the {source}'s {} mm was followed",
            show(self.stated),
            show(found)
        ));
        // Some exporters only swap the two.
        let is_swapped = self.own_opening().is_some_and(|it| agrees([self.stated[1], self.stated[0]], it, 0.002));
        (found, !is_swapped)
    }

    /// The lower left corner of a product of this size.
    fn corner(&self, size: Pair, stands_on_floor: bool) -> DVec3 {
        let holds = |opening: Bounds, body: Bounds| {
            let beyond = (body.centre() - opening.centre()).abs() - opening.size() / 2.0;
            beyond.x.max(beyond.z) <= 0.0
        };
        let opening = self.opening.filter(|&it| agrees(size, it, TRIM) && self.body.is_none_or(|body| holds(it, body)));
        let Some(anchor) = opening.or(self.body).or(self.opening) else { return DVec3::ZERO };
        let spare = |side: usize, axis: usize| size[side].map_or(0.0, |size| anchor.size()[axis] - size);
        // The element's own origin is the exporter's word on where the size is measured from, if it is plausible.
        let start = |side: usize, axis: usize, share: f64| {
            let (least, spare) = (anchor.min[axis], spare(side, axis));
            let is_plausible = spare.abs() <= TRIM && (least + spare / 2.0).abs() <= spare.abs() / 2.0 + SAME;
            if is_plausible { 0.0 } else { least + spare * share }
        };
        DVec3::new(start(0, 0, 0.5), 0.0, start(1, 2, if stands_on_floor { 0.0 } else { 0.5 }))
    }
}
