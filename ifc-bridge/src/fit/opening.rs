//! Whether a product fits its opening, and how the opening can follow it. Lengths are in metres, in the seat's frame.

use std::fmt;

use glam::{DAffine3, DVec3};
use step_express::part21::Id;

use super::Fitting;
use super::size::{Need, ROUNDING, own_size};
use super::wall::{Hindrance, Wall, meet};
use crate::geometry::{Bounds, Placed, body_representations, seen_from};
use crate::read::model::Model;
use crate::read::size_and_frame::{Pair, SAME, millimetres};

/// A product that does not fit its opening.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// By how many millimetres the opening would have to grow in width and in height. A negative number shrinks it.
    pub growth_mm: [f64; 2],
    /// What keeps the opening from following, if it was to.
    pub hindrance: Option<Hindrance>,
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = [["narrower", "wider"], ["lower", "higher"]];
        let changes = self.growth_mm.into_iter().zip(words).filter(|(growth, _)| *growth != 0.0);
        let changes: Vec<_> = changes
            .map(|(growth, words)| format!("{:.0} mm {}", growth.abs(), words[usize::from(growth > 0.0)]))
            .collect();
        write!(f, "the product needs an opening that is {}", changes.join(" and "))?;
        self.hindrance.map_or(Ok(()), |hindrance| write!(f, ", but {hindrance}"))
    }
}

/// A polygon and the way that it is swept.
#[derive(Clone, Debug)]
pub(crate) struct Prism {
    pub(crate) base: Vec<DVec3>,
    pub(crate) sweep: DVec3,
}

impl Prism {
    pub(crate) fn of_box(Bounds { min, max }: Bounds) -> Self {
        let base = vec![min, min.with_x(max.x), max.with_z(min.z), min.with_y(max.y)];
        Self { base, sweep: DVec3::Z * (max.z - min.z) }
    }
}

/// An opening that follows its product.
#[derive(Debug)]
pub(crate) struct Resize {
    pub(crate) opening: Id,
    pub(crate) wall: Id,
    pub(crate) thickness: f64,
    pub(crate) old: Bounds,
    pub(crate) new: Bounds,
    pub(crate) prisms: Vec<Prism>,
    /// The size that the new opening suits.
    pub(crate) suits: Pair,
}

/// `Ok(None)` if the product fits as it is.
pub(crate) fn resize(model: &Model, fitting: &Fitting<'_>) -> Result<Option<Resize>, Misfit> {
    let growth = growth(fitting);
    if growth == [0.0; 2] {
        return Ok(None);
    }
    let misfit = |hindrance| Misfit { growth_mm: growth.map(millimetres), hindrance };
    if !fitting.resizes_opening {
        return Err(misfit(None));
    }
    plan(model, fitting, growth).map(Some).map_err(|hindrance| misfit(Some(hindrance)))
}

fn growth(Fitting { element, variant, .. }: &Fitting<'_>) -> [f64; 2] {
    let (seat, needs, own) = (&element.seat, Need::of(variant), own_size(variant));
    [0, 1].map(|side| {
        let Some((need, size)) = needs[side].zip(seat.size[side]).filter(|_| element.is_filling()) else { return 0.0 };
        let growth = need.beyond(size);
        // A stated size may include the casing, and the product would then be buried in the wall.
        let shortage = own[side].zip(seat.opening[side]).map_or(0.0, |(own, opening)| own - opening);
        if seat.has_own_opening && shortage > growth + 5.0 * ROUNDING { shortage } else { growth }
    })
}

fn plan(model: &Model, fitting: &Fitting<'_>, growth: [f64; 2]) -> Result<Resize, Hindrance> {
    let element = fitting.element;
    let opening =
        model.relations.openings.first(element.id).and_then(|id| model.ifc.get(id)).ok_or(Hindrance::NoOpening)?;
    if model.ifc.is_reference_view {
        return Err(Hindrance::ReferenceView);
    }
    let (frame, host) = element.frame_in_world().zip(model.relations.host(element.id)).ok_or(Hindrance::NoOpening)?;
    let bodies = body_representations(&opening);
    let items: Vec<_> = bodies.iter().flat_map(|body| body.follow_all("Items")).collect();
    let clouds: Vec<_> =
        items.iter().map(|item| seen_from(frame, &model.geometry.item_points(&opening, item, Placed::WORLD))).collect();
    let old = Bounds::around(clouds.iter().flatten().copied()).ok_or(Hindrance::HoleInMesh)?;
    let wall = Wall::new(model, host, Some(opening.id()), frame).ok_or(Hindrance::NoOpening)?;
    let thickness = wall.bounds.max.y.min(old.max.y) - wall.bounds.min.y.max(old.min.y);
    if thickness < ROUNDING {
        return Err(Hindrance::NoOpening);
    }
    if wall.has_in_mesh(old) {
        return Err(Hindrance::HoleInMesh);
    }
    if !element.seat.has_own_opening || model.relations.fillings.of(opening.id()).len() > 1 {
        return Err(Hindrance::Shared);
    }
    let new = find_room(&wall, old, growth)?;
    let stretch = |point: DVec3| point + DVec3::select(point.cmpgt(old.centre()), new.max - old.max, new.min - old.min);
    let prisms = items.iter().zip(clouds).map(|(item, points)| {
        prism(&Vec::from_iter(points.into_iter().map(stretch)), item.class.name == "IfcExtrudedAreaSolid")
    });
    let prisms = prisms.collect::<Option<_>>().filter(|_| element.stance.outline.is_none()).ok_or(Hindrance::Shape)?;
    let needs = Need::of(fitting.variant);
    let suits =
        [0, 1].map(|side| needs[side].filter(|_| growth[side] != 0.0).map(|it| it.size).or(element.seat.size[side]));
    Ok(Resize { opening: opening.id(), wall: host, thickness, old, new, prisms, suits })
}

/// The opening keeps its sill, and grows to both sides alike if it can.
fn find_room(wall: &Wall, old: Bounds, [wider, higher]: [f64; 2]) -> Result<Bounds, Hindrance> {
    let grown = |share: f64, times: f64| Bounds {
        min: old.min - times * DVec3::X * share * wider,
        max: old.max + times * DVec3::new((1.0 - share) * wider, 0.0, higher),
    };
    let tried = |share: f64| {
        // A neighbour with an element may grow too, so each has half of the pier. Then no order matters.
        let is_met = |(_, other, is_filled): &(Id, Bounds, bool)| {
            let times = if *is_filled && wider.min(higher) >= 0.0 { 2.0 } else { 1.0 };
            let (reach, overlapped) =
                (grown(share, times), |hole: Bounds| hole.max.min(other.max) - hole.min.max(other.min));
            let comes_nearer = (overlapped(reach) - overlapped(old)).max_element() > SAME;
            meet(reach, *other) && (comes_nearer || overlapped(old).min_element() > ROUNDING)
        };
        match grown(share, 1.0) {
            new if !wall.holds(new, Some(old)) => Err(Hindrance::EndOfWall),
            _ if wall.others.iter().any(is_met) => Err(Hindrance::OtherOpening),
            new => Ok(new),
        }
    };
    tried(0.5)
        .or_else(|hindrance| [0.25, 0.75, 0.0, 1.0].into_iter().find_map(|share| tried(share).ok()).ok_or(hindrance))
}

/// The solid with these points, if it is a box or an extrusion.
fn prism(points: &[DVec3], is_extrusion: bool) -> Option<Prism> {
    let bounds = Bounds::around(points.iter().copied())?;
    let is_corner = |point: &DVec3| (*point - bounds.min).min(bounds.max - *point).max_element() < SAME;
    if points.iter().all(is_corner) {
        return Some(Prism::of_box(bounds));
    }
    let (base, end) = points.split_at(points.len() / 2);
    let sweep = *end.first()? - *base.first()?;
    let is_swept = is_extrusion && base.iter().zip(end).all(|(from, to)| (*to - *from).distance(sweep) < SAME);
    is_swept.then(|| Prism { base: base.to_vec(), sweep })
}

/// The new opening of a fitting, in its element's coordinates. `None` if it has none, or its product has no size.
pub(crate) fn new_hole(fitting: &Fitting<'_>) -> Option<Bounds> {
    let (cut, [width, height]) = (fitting.element.cut()?, Need::of(fitting.variant));
    let half = cut.thickness / 2.0;
    Some(Bounds { min: DVec3::NEG_Y * half, max: DVec3::new(width?.size, half, height?.size) })
}

/// Why a new opening cannot be cut, given the openings of its wall as `others` leave them.
pub(crate) fn hindrance_to_cut(model: &Model, fitting: &Fitting<'_>, others: &[Fitting<'_>]) -> Option<String> {
    let (cut, frame) = fitting.element.cut().zip(fitting.element.world)?;
    let Some(hole) = new_hole(fitting) else { return Some("its family says nothing of the product's size".into()) };
    let mut wall = Wall::new(model, cut.wall, None, frame)?;
    let seen = |from: DAffine3, hole: Bounds| {
        Bounds::around(seen_from(frame, &[hole.min, hole.max].map(|it| from.transform_point3(it))))
    };
    for other in others {
        let is_cut_here = other.element.cut().is_some_and(|it| it.wall == cut.wall);
        let hole = match model.relations.host(other.element.id) {
            Some(host) if host == cut.wall => resize(model, other).ok().flatten().map(|it| it.new),
            _ => new_hole(other).filter(|_| is_cut_here),
        };
        let hole = other.element.frame_in_world().zip(hole).and_then(|(from, hole)| seen(from, hole));
        wall.others.extend(hole.map(|hole| (other.element.id, hole, true)));
    }
    let whole = |metres: f64| (metres * 1e3).round() as i64;
    let along = |hole: Bounds| format!("from {} to {} mm", whole(cut.at + hole.min.x), whole(cut.at + hole.max.x));
    let cause = if model.ifc.is_reference_view {
        Hindrance::ReferenceView.to_string()
    } else if !wall.holds(hole, None) {
        let Bounds { min, max } = wall.bounds;
        let limit = match () {
            () if hole.min.x < min.x - ROUNDING || hole.max.x > max.x + ROUNDING => {
                format!("reaches {}", along(wall.bounds))
            }
            () if hole.min.z < min.z - ROUNDING => format!("begins {} mm above the sill", whole(min.z)),
            () if hole.max.z > max.z + ROUNDING => format!("ends {} mm above the sill or lower", whole(max.z)),
            () => "is cut by a slope or a corner at that place".to_owned(),
        };
        format!("{}, which {limit}", Hindrance::EndOfWall)
    } else if let Some((_, other, _)) = wall.others.iter().find(|(_, other, _)| meet(hole, *other)) {
        format!("{} {}", Hindrance::OtherOpening, along(*other))
    } else {
        let overlap = |end: &Bounds| hole.max.min(end.max) - hole.min.max(end.min);
        // The walls of the storey below may reach a little above the floor.
        let end = cut.junctions.iter().find(|end| overlap(end).x > ROUNDING && overlap(end).z > hole.size().z / 4.0)?;
        format!("another wall ends against it {}", along(*end))
    };
    Some(format!(
        "an opening {} along the wall and {:.0} mm high cannot be cut: {cause}",
        along(hole),
        hole.max.z * 1e3
    ))
}
