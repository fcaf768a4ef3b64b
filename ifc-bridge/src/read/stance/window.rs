//! The side of a window on which its room lies, and what its name says.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};
use mortise_model::Datum;
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::handle;
use crate::file::entity::Entity;
use crate::geometry::{Bounds, Edge, Placed, convex_hull, edges};
use crate::read::model::Model;
use crate::read::statements::Statements;

/// In metres, where a room is looked for. Most reach the first, and a niche or a thick wall needs the others.
const DISTANCES: [&[f64]; 2] = [&[0.7], &[0.2, 0.35, 0.5, 0.9, 1.2]];

/// The starts of words in a name that say that a window does not open.
const FIXED_WORDS: [&str; 8] = ["fixed", "fixe", "fijo", "fisso", "festverglas", "festfenster", "vast", "глух"];
const FIXED_SIGNS: [&str; 3] = ["固定", "はめ殺", "嵌め殺"];

/// Whether the room lies towards +y: by the spaces, else by the walls around, else by the old body.
pub(super) fn facing(
    model: &Model,
    window: &Statements<'_>,
    frame: DAffine3,
    body: &[DVec3],
    size: [f64; 2],
) -> Option<bool> {
    let id = window.entity.id();
    let middle = DAffine3::from_translation(DVec3::new(size[0] / 2.0, 0.0, size[1] / 2.0));
    let probe = model.geometry.world_frame(&window.entity).map(|world| world * frame * middle);
    let by_building = probe.and_then(|probe| room_side(model, id, model.relations.host(id), probe));
    // A window between two rooms has no wrong side.
    let is_indoors = || window.property("Pset_WindowCommon", "IsExternal") == Some(Datum::Bool(false));
    let by_body = || handle::side_of_handle(body, size[1]).or_else(|| side_without_sill(body, size[1]));
    by_building.or_else(by_body).or_else(|| is_indoors().then_some(true))
}

/// Whether the inside of the building lies towards +y of `probe`, which is in the middle of a window. `member` is that
/// window, or its wall if it is new.
pub(crate) fn room_side(model: &Model, member: Id, wall: Option<Id>, probe: DAffine3) -> Option<bool> {
    let normal = probe.matrix3.y_axis;
    // A skylight has its room below it.
    if normal.z.abs() > 0.25 {
        return Some(normal.z < 0.0);
    }
    let by_spaces = DISTANCES.into_iter().map(|distances| {
        model.spaces_along(member, probe, distances).map(|space| space.is_some_and(|it| !model.is_outdoors(it)))
    });
    match by_spaces.into_iter().find(|[back, front]| *back || *front) {
        Some([back, front]) if back != front => Some(front),
        Some(_) => by_walls(model, member, wall, probe),
        None => by_boundary(model, member, probe).or_else(|| by_walls(model, member, wall, probe)),
    }
}

/// A space may end below the window that bounds it.
fn by_boundary(model: &Model, window: Id, probe: DAffine3) -> Option<bool> {
    let mut spaces = model.spaces_bounded_by(window);
    spaces.retain(|space| !model.is_outdoors(*space));
    spaces.dedup();
    let [space] = spaces[..] else { return None };
    let centre = Option::as_ref(&model.room(space))?.bounds.centre();
    Some(probe.inverse().transform_point3(centre).y > 0.0)
}

/// Seen from inside a building there is a wall in each direction.
fn by_walls(model: &Model, member: Id, own: Option<Id>, probe: DAffine3) -> Option<bool> {
    const ANGLES: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];
    let sides = model.walls_in_plan(model.relations.storey(&model.ifc, own.unwrap_or(member))?)?;
    let (origin, normal) = (probe.translation.xy(), probe.matrix3.y_axis.xy());
    let is_blocked = |way: DVec2| {
        // The layers of its own wall may be walls of their own.
        let start = origin + way * 0.8;
        sides.iter().any(|(wall, [a, b])| {
            let (from, to) = (*a - start, *b - start);
            let crosses = (way.perp_dot(from) > 0.0) != (way.perp_dot(to) > 0.0);
            crosses && Some(*wall) != own && (from.perp_dot(to) > 0.0) == (way.perp_dot(to) > 0.0)
        })
    };
    let [back, front] = [-normal, normal]
        .map(|way| ANGLES.into_iter().filter(|angle| is_blocked(DVec2::from_angle(*angle).rotate(way))).count());
    (back.abs_diff(front) >= 2).then_some(front > back)
}

/// Of a sill that stands out on one side only, the likelier is the outer one, which sheds the rain.
fn side_without_sill(body: &[DVec3], height: f64) -> Option<bool> {
    let low = Bounds::around(body.iter().copied().filter(|point| point.z < 0.1 * height))?;
    let rest = Bounds::around(body.iter().copied().filter(|point| point.z >= 0.1 * height))?;
    let (forwards, backwards) = (low.max.y > rest.max.y + 0.025, low.min.y < rest.min.y - 0.025);
    (forwards != backwards).then_some(backwards)
}

/// Revit exports no panels, and its names are all that tells a fixed window.
pub(super) fn action_by_name(model: &Model, window: &Entity<'_>) -> Option<Datum> {
    if !window.is_a("IfcWindow") {
        return None;
    }
    let old_type = model.type_of(window.id()).filter(|it| it.fingerprint.is_none()).and_then(|it| model.ifc.get(it.id));
    let names = ["Name", "ObjectType"]
        .into_iter()
        .filter_map(|it| window.text(it))
        .chain(old_type.as_ref().and_then(|it| it.text("Name")));
    let name = names.collect::<Vec<_>>().join(" ").to_lowercase();
    let has_word = name
        .split(|c: char| !c.is_alphabetic())
        .any(|word| word == "fix" || FIXED_WORDS.iter().any(|it| word.starts_with(it)));
    // `Casement with fixed light` opens.
    let opens_too = ["casement", "tilt", "turn", "hung", "slid", "awning", "dreh", "kipp", "draai"]
        .iter()
        .any(|it| name.contains(it));
    ((has_word || FIXED_SIGNS.iter().any(|sign| name.contains(sign))) && !opens_too).then(|| Datum::text("fixed"))
}

impl Model {
    /// The sides of a storey's walls, each with its wall.
    fn walls_in_plan(&self, storey: Id) -> Option<std::sync::Arc<Vec<(Id, Edge)>>> {
        let by_storey = self.spaces.walls.get_or_init(|| {
            let mut walls = FxHashMap::<_, Vec<_>>::default();
            for wall in ["IfcWall", "IfcCurtainWall"].into_iter().flat_map(|class| self.ifc.instances(class)) {
                if let Some(storey) = self.relations.storey(&self.ifc, wall.id()) {
                    walls.entry(storey).or_default().push(wall.id());
                }
            }
            walls
        });
        self.spaces.plans.get(storey, || {
            let walls = by_storey.get(&storey)?.iter().filter_map(|id| self.ifc.get(*id));
            let sides = walls.flat_map(|wall| {
                let hull = convex_hull(self.points_with_parts(&wall, Placed::WORLD).iter().map(|it| it.xy()).collect());
                edges(hull).map(move |edge| (wall.id(), edge))
            });
            Some(sides.collect())
        })
    }
}
