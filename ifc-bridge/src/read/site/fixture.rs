//! What an inserted element must take account of: walls, holes in them, and whatever stands in the way.

use glam::{DVec2, Vec3Swizzles};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use crate::file::entity::Entity;
use crate::geometry::{Bounds, Edge, Grid, Placed, convex_hull, edges};
use crate::read::model::Model;

/// These lie above, below or within the walls, or are led to wherever the new element stands.
const IGNORED: [&str; 10] = [
    "IfcSlab",
    "IfcRoof",
    "IfcBeam",
    "IfcMember",
    "IfcCovering",
    "IfcFooting",
    "IfcVirtualElement",
    "IfcReinforcingElement",
    "IfcFlowSegment",
    "IfcFlowFitting",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Wall,
    Door,
    /// An opening, or what fills one and is no door.
    Hole,
    Object,
}

#[derive(Debug)]
pub(crate) struct Fixture {
    pub(crate) id: Id,
    pub(crate) role: Role,
    pub(crate) bounds: Bounds,
    /// Its plan, with the inside on the left. Only that of a wall can be concave.
    pub(crate) outline: Vec<Edge>,
}

impl Fixture {
    fn new(model: &Model, entity: &Entity<'_>) -> Option<Self> {
        let Model { ifc, relations, geometry, .. } = model;
        let whole = relations.wholes.first(entity.id()).filter(|whole| ifc.is_a(*whole, "IfcElement"));
        let is_a = |class| entity.is_a(class) || whole.is_some_and(|whole| ifc.is_a(whole, class));
        let opening = relations.openings.first(entity.id());
        let role = match () {
            () if IGNORED.into_iter().any(is_a) => return None,
            () if is_a("IfcDoor") => Role::Door,
            () if opening.is_some() || is_a("IfcWindow") || is_a("IfcOpeningElement") => Role::Hole,
            () if is_a("IfcWall") => Role::Wall,
            () => Role::Object,
        };
        let mut points = geometry.body_points(entity, Placed::WORLD);
        if points.is_empty() {
            points = geometry.body_points(&ifc.get(opening?)?, Placed::WORLD);
        }
        let exact = (role == Role::Wall).then(|| geometry.room(entity)).flatten();
        let exact = exact.map(|wall| wall.outline().into_iter().map(|(edge, _)| edge).collect::<Vec<_>>());
        let hull = || edges(convex_hull(points.iter().map(|point| point.xy()).collect())).collect();
        let outline = exact.filter(|outline| !outline.is_empty()).unwrap_or_else(hull);
        Some(Self { id: entity.id(), role, bounds: Bounds::around(points)?, outline })
    }

    /// Such as the terrain, or a whole storey that was exported as one object.
    fn surrounds(&self, room: Bounds) -> bool {
        let holds =
            |corner: DVec2| corner.cmpge(self.bounds.min.xy()).all() && corner.cmple(self.bounds.max.xy()).all();
        self.role == Role::Object && holds(room.min.xy()) && holds(room.max.xy())
    }
}

/// All fixtures of a model.
pub(crate) struct Fixtures {
    by_id: FxHashMap<Id, Fixture>,
    /// By building.
    grids: FxHashMap<Option<Id>, Grid>,
}

impl Fixtures {
    pub(crate) fn new(model: &Model, is_left_out: impl Fn(Id) -> bool + Sync) -> Self {
        let elements = model.ifc.instances("IfcElement").into_par_iter().filter(|it| !is_left_out(it.id()));
        let all: Vec<_> = elements.filter_map(|it| Fixture::new(model, &model.ifc.decode(it)?)).collect();
        let mut grids = FxHashMap::<_, Grid>::default();
        for fixture in &all {
            let member = model.relations.hosts.first(fixture.id).unwrap_or(fixture.id);
            grids.entry(model.building_of(member)).or_default().add(fixture.id, fixture.bounds);
        }
        Self { by_id: all.into_iter().map(|fixture| (fixture.id, fixture)).collect(), grids }
    }

    /// Those of this building or of none that come within `reach` of a room in plan.
    pub(crate) fn near(&self, building: Option<Id>, room: Bounds, reach: f64) -> Vec<&Fixture> {
        let reach = DVec2::splat(reach).extend(0.0);
        let around = Bounds { min: room.min - reach, max: room.max + reach };
        let grids = [None].into_iter().chain(building.map(Some)).filter_map(|building| self.grids.get(&building));
        let near = grids.flat_map(|grid| grid.touching(around)).filter_map(|id| self.by_id.get(&id));
        near.filter(|fixture| !fixture.surrounds(room)).collect()
    }
}
