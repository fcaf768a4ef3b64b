//! A wall as one of its openings sees it: x along it, y through it, z upwards, in metres.

use std::fmt;

use glam::{DAffine3, DVec3};
use step_express::part21::Id;

use crate::geometry::{Bounds, Placed, Room, seen_from};
use crate::read::model::Model;

/// What is left of a wall between two openings.
const PIER: f64 = 0.01;
/// Points are tried this far inside an opening, so that one that ends with its wall is still within it.
const NUDGE: f64 = 0.001;

/// Why an opening cannot be cut or changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hindrance {
    /// It would leave its wall.
    EndOfWall,
    /// It would meet another opening, or take more than half of the pier that they share.
    OtherOpening,
    /// The wall's own mesh has the hole.
    HoleInMesh,
    /// The file's view has openings that cut nothing.
    ReferenceView,
    /// The element fills no opening in a wall with a body.
    NoOpening,
    /// Other elements stand in the same opening.
    Shared,
    /// The opening is not made of upright prisms around a rectangle.
    Shape,
}

impl fmt::Display for Hindrance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::EndOfWall => "it would leave its wall",
            Self::OtherOpening => "it would run into another opening",
            Self::HoleInMesh => "the hole is part of the wall's own mesh",
            Self::ReferenceView => "the model is in the Reference View, whose openings do not cut their walls",
            Self::NoOpening => "the model has no such opening in a wall",
            Self::Shared => "other elements stand in it too",
            Self::Shape => "its shape is not one that can be stretched",
        })
    }
}

pub(crate) struct Wall {
    /// From the opening's coordinates to the world's.
    frame: DAffine3,
    points: Vec<DVec3>,
    pub(crate) bounds: Bounds,
    /// Its plan and its top, where they can be followed.
    solid: Option<Room>,
    /// The other openings, each with whether an element fills it.
    pub(crate) others: Vec<(Id, Bounds, bool)>,
}

impl Wall {
    pub(crate) fn new(model: &Model, id: Id, own: Option<Id>, frame: DAffine3) -> Option<Self> {
        let wall = model.ifc.get(id)?;
        let points = seen_from(frame, &model.points_with_parts(&wall, Placed::WORLD));
        let others = model.relations.voids.of(id).iter().filter(|link| Some(link.to) != own).filter_map(|link| {
            let bounds =
                Bounds::around(seen_from(frame, &model.geometry.body_points(&model.ifc.get(link.to)?, Placed::WORLD)))?;
            Some((link.to, bounds, model.relations.fillings.first(link.to).is_some()))
        });
        let is_upright = frame.matrix3.z_axis.z > 0.999;
        Some(Self {
            frame,
            bounds: Bounds::around(points.iter().copied())?,
            points,
            solid: model.geometry.room(&wall).filter(|_| is_upright),
            others: others.collect(),
        })
    }

    /// Whether it has corners of its own at both ends of the head of `hole`.
    pub(crate) fn has_in_mesh(&self, hole: Bounds) -> bool {
        const NEAR: f64 = 0.06;
        let is_inner = |point: &&DVec3| point.z < self.bounds.max.z - NUDGE && (point.z - hole.max.z).abs() < NEAR;
        [hole.min.x, hole.max.x]
            .into_iter()
            .all(|jamb| self.points.iter().filter(is_inner).any(|it| (it.x - jamb).abs() < NEAR))
    }

    /// Whether there is wall near both `faces` at this place.
    fn stands_at(&self, x: f64, z: f64, faces: [f64; 2]) -> bool {
        let is_in_box = (self.bounds.min.x..=self.bounds.max.x).contains(&x)
            && (self.bounds.min.z..=self.bounds.max.z).contains(&z);
        is_in_box
            && self.solid.as_ref().is_none_or(|solid| {
                [0.2, 0.8].into_iter().all(|share| {
                    let point = self.frame.transform_point3(DVec3::new(x, faces[0] + share * (faces[1] - faces[0]), z));
                    let foot = point.with_z(solid.bounds.min.z);
                    solid.contains(point) && point.z - foot.z <= solid.headroom(foot)
                })
            })
    }

    /// Whether it holds the corners and the jambs of `hole`, as far as it held those of the hole that is `replaced`.
    pub(crate) fn holds(&self, hole: Bounds, replaced: Option<Bounds>) -> bool {
        let faces = [self.bounds.min.y.max(hole.min.y), self.bounds.max.y.min(hole.max.y)];
        let trials = |hole: Bounds| {
            let [low, high] = [hole.min + NUDGE, hole.max - NUDGE];
            [low.z, hole.centre().z, high.z].map(|z| [(low.x, z), (high.x, z)]).concat()
        };
        let Some(replaced) = replaced else {
            return trials(hole).into_iter().all(|(x, z)| self.stands_at(x, z, faces));
        };
        let is_in_box = |axis: usize| {
            hole.max[axis] <= self.bounds.max[axis].max(replaced.max[axis]) + NUDGE
                && hole.min[axis] >= self.bounds.min[axis].min(replaced.min[axis]) - NUDGE
        };
        let mut pairs = trials(hole).into_iter().zip(trials(replaced));
        is_in_box(0)
            && is_in_box(2)
            && pairs.all(|(new, old)| self.stands_at(new.0, new.1, faces) || !self.stands_at(old.0, old.1, faces))
    }
}

/// Whether two holes come nearer to each other than a pier is wide.
pub(crate) fn meet(a: Bounds, b: Bounds) -> bool {
    let gap = (a.min - b.max).max(b.min - a.max);
    gap.x < PIER - NUDGE && gap.z < -NUDGE && gap.y < 0.0 || gap.z < PIER - NUDGE && gap.x < -NUDGE && gap.y < 0.0
}
