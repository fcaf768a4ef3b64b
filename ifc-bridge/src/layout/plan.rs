//! The walls and rooms of a storey, as far as a key plan needs them.

use std::collections::BTreeMap;

use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::{Line, Place};
use crate::geometry::{Bounds, Placed, Room, convex_hull};
use crate::read::model::Model;

/// Above the foot of the doors.
const CUT: f64 = 1.2;

/// One storey.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Plan {
    /// The storey's name, after that of its building if there are several.
    pub name: String,
    /// The outlines of each wall and column. One that lies within another is a hole.
    pub walls: Vec<Vec<Line>>,
    /// Its rooms.
    pub rooms: Vec<RoomLabel>,
}

/// A room, and where its name can be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoomLabel {
    /// Its number and name.
    pub title: String,
    /// A point that is far from its walls.
    pub at: [f64; 2],
    /// How far.
    pub clearance: f64,
    /// The sides of its floor.
    pub outline: Vec<Line>,
}

struct Wall {
    building: Option<Id>,
    heights: std::ops::Range<f64>,
    outlines: Vec<Line>,
}

/// Also tells each place its plan.
pub(super) fn plans(model: &Model, places: &mut [Place]) -> Vec<Plan> {
    let mut by_storey = BTreeMap::<_, Vec<_>>::new();
    for (at, place) in places.iter().enumerate().filter(|(_, place)| place.view.is_some()) {
        place.storey.into_iter().for_each(|storey| by_storey.entry(storey).or_default().push(at));
    }
    let each = by_storey
        .into_iter()
        .map(|(storey, members)| (model.building_of(storey), cut_height(places, &members), storey, members));
    let mut storeys: Vec<_> = each.collect();
    storeys.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let has_several = storeys.iter().any(|it| it.0 != storeys[0].0);
    let mut spaces = FxHashMap::<_, Vec<_>>::default();
    for space in model.ifc.instances("IfcSpace") {
        spaces.entry(model.relations.storey(&model.ifc, space.id())).or_default().push(space.id());
    }
    let walls = walls(model);
    let plans = storeys.into_iter().enumerate().map(|(position, (building, height, storey, members))| {
        members.into_iter().for_each(|at| places[at].plan = Some(position));
        let name_of = |id: Id| model.ifc.get(id).and_then(|it| it.text("Name").map(str::to_owned));
        let names: Vec<_> = building.filter(|_| has_several).into_iter().chain([storey]).filter_map(name_of).collect();
        let cut = walls.iter().filter(|wall| wall.building == building && wall.heights.contains(&height));
        let rooms = spaces.get(&Some(storey)).into_iter().flatten();
        Plan {
            name: names.join(", "),
            walls: cut.map(|wall| wall.outlines.clone()).collect(),
            rooms: rooms.filter_map(|id| label(model.title(*id), Option::as_ref(&model.room(*id))?)).collect(),
        }
    });
    plans.collect()
}

/// A storey's own level may be anything, so its doors tell where the floor is, or else its windows where to cut.
fn cut_height(places: &[Place], members: &[usize]) -> f64 {
    let has_doors = members.iter().any(|at| places[*at].is_door);
    let telling = members.iter().map(|at| &places[*at]).filter(|place| place.is_door == has_doors);
    let mut feet: Vec<_> = telling.filter_map(|place| place.foot).collect();
    feet.sort_by(f64::total_cmp);
    feet.get(feet.len().saturating_sub(1) / 2).map_or(CUT, |foot| foot + if has_doors { CUT } else { 0.3 })
}

fn walls(model: &Model) -> Vec<Wall> {
    let instances: Vec<_> =
        ["IfcWall", "IfcCurtainWall", "IfcColumn"].into_iter().flat_map(|it| model.ifc.instances(it)).collect();
    let wall = |id: Id| {
        let entity = model.ifc.get(id)?;
        let points = model.points_with_parts(&entity, Placed::WORLD);
        let bounds = Bounds::around(points.iter().copied())?;
        let hull =
            || vec![convex_hull(points.iter().map(|it| it.xy()).collect()).into_iter().map(Into::into).collect()];
        // The hull of a wall that is curved or goes round a corner would fill its room.
        let floor = model
            .geometry
            .room(&entity)
            .map(|solid| solid.floor().map(|ring| ring.map(Into::into).collect()).collect());
        Some(Wall {
            building: model.building_of(id),
            heights: bounds.min.z..bounds.max.z,
            outlines: floor.unwrap_or_else(hull),
        })
    };
    instances.into_par_iter().filter_map(|instance| wall(instance.id())).collect()
}

fn label(title: String, room: &Room) -> Option<RoomLabel> {
    const STEPS: u32 = 12;
    let (outline, centre) = (room.outline(), room.bounds.centre().xy());
    let clearance = |point: DVec2| {
        let to_side = |&([a, b], _): &([DVec2; 2], f64)| {
            point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
        };
        outline.iter().map(to_side).fold(room.bounds.size().xy().min_element() / 2.0, f64::min)
    };
    let shares = (1..STEPS).flat_map(|x| (1..STEPS).map(move |y| DVec2::new(x.into(), y.into()) / f64::from(STEPS)));
    let points = shares.map(|share| room.bounds.min.xy() + share * room.bounds.size().xy());
    // Of points that are about as free, the one nearest to the middle wins.
    let scored = points.filter(|point| room.covers(*point)).map(|it| (clearance(it) - 0.02 * it.distance(centre), it));
    let (_, at) = scored.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some(RoomLabel {
        title,
        at: at.into(),
        clearance: clearance(at),
        outline: outline.iter().map(|(side, _)| side.map(Into::into).into()).collect(),
    })
}
