//! The spaces of a model, and which of them an element adjoins. Nothing is worked out until it is asked for.

use std::sync::Arc;

use glam::{DAffine3, DVec3};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use crate::file::relations::Links;
use crate::geometry::{Bounds, Grid, Room};
use crate::read::element::Element;
use crate::read::model::Model;

/// In metres: how far beyond the depth of its wall an element looks for a space, and in what steps.
const REACH: f64 = 0.3;
const STEP: f64 = 0.05;
const DEEPEST_WALL: f64 = 2.0;
/// It looks no higher above its foot, because a tall door may reach above the ceiling of a space.
const EYE_LEVEL: f64 = 1.0;

impl Model {
    pub(crate) fn room(&self, space: Id) -> Arc<Option<Room>> {
        let room = || self.geometry.room(&self.ifc.get(space)?);
        self.spaces.rooms.get(space, || Some(room())).unwrap_or_default()
    }

    pub(crate) fn building_of(&self, object: Id) -> Option<Id> {
        self.relations.holder(&self.ifc, object, "IfcBuilding")
    }

    /// By space boundaries, else by containment, else by geometry. A space adjoins only itself.
    pub(crate) fn spaces_at(&self, element: &Element) -> Vec<Id> {
        let is_space = |id: &Id| self.ifc.is_a(*id, "IfcSpace");
        if is_space(&element.id) {
            return vec![element.id];
        }
        let mut spaces = self.spaces_bounded_by(element.id);
        if spaces.is_empty() {
            spaces.extend(self.relations.containers.first(element.id).filter(is_space));
        }
        if spaces.is_empty() {
            spaces = self.spaces_beside(element).unwrap_or_default();
        }
        spaces.sort_unstable();
        spaces.dedup();
        spaces
    }

    pub(crate) fn spaces_bounded_by(&self, element: Id) -> Vec<Id> {
        let boundaries = self.spaces.boundaries.get_or_init(|| {
            Links::in_turn(&self.ifc, "IfcRelSpaceBoundary", "RelatedBuildingElement", "RelatingSpace")
        });
        let bounding = self.relations.openings.first(element).into_iter().chain([element]);
        bounding.flat_map(|id| boundaries.of(id)).map(|it| it.to).filter(|id| self.ifc.is_a(*id, "IfcSpace")).collect()
    }

    /// The first space in front of the element and the first behind it.
    fn spaces_beside(&self, element: &Element) -> Option<Vec<Id>> {
        let [width, height] = element.seat.size.map(Option::unwrap_or_default);
        let depth = self.ifc.get(element.id).and_then(|entity| element.seat.depth_through(self, &entity));
        let probe = element.frame_in_world()?
            * DAffine3::from_translation(DVec3::new(width / 2.0, 0.0, (height / 2.0).min(EYE_LEVEL)));
        let reach = depth.unwrap_or(REACH).min(DEEPEST_WALL) + REACH;
        let distances = (0_u32..).map(|step| (f64::from(step) + 0.5) * STEP).take_while(|it| *it <= reach);
        let anchor = element.cut().map_or(element.id, |cut| cut.wall);
        Some(self.spaces_along(anchor, probe, &Vec::from_iter(distances)).into_iter().flatten().collect())
    }

    /// The first space at these distances towards -y of `probe`, and the first towards +y, in the building of `member`.
    /// Of spaces that overlap, the smallest counts.
    pub(crate) fn spaces_along(&self, member: Id, probe: DAffine3, distances: &[f64]) -> [Option<Id>; 2] {
        let grid = self.spaces.grids.get_or_init(|| self.space_grids()).get(&self.building_of(member));
        let at = |y: f64| probe.transform_point3(DVec3::Y * y);
        let reach = Bounds::around(distances.iter().flat_map(|distance| [at(-distance), at(*distance)]));
        let near = grid.zip(reach).map(|(grid, reach)| grid.touching(reach)).unwrap_or_default();
        let rooms: Vec<_> = near.into_iter().map(|id| (id, self.room(id))).collect();
        let space_at = |point| {
            let rooms = rooms.iter().filter_map(|(id, room)| Some((*id, Option::as_ref(room)?)));
            rooms.filter(|(_, room)| room.contains(point)).min_by(|a, b| a.1.area.total_cmp(&b.1.area)).map(|it| it.0)
        };
        [-1.0, 1.0].map(|side| distances.iter().find_map(|distance| space_at(at(side * distance))))
    }

    fn space_grids(&self) -> FxHashMap<Option<Id>, Grid> {
        let mut grids = FxHashMap::<_, Grid>::default();
        for space in self.ifc.instances("IfcSpace").into_iter().map(|space| space.id()) {
            if let Some(room) = &*self.room(space) {
                grids.entry(self.building_of(space)).or_default().add(space, room.bounds);
            }
        }
        grids
    }
}
