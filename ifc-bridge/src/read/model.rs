//! A file with the indexes that reading and writing share.

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use rustc_hash::FxHashMap;
use step_express::Diagnostic;
use step_express::part21::Id;

use crate::file::entity::{Entity, Ifc};
use crate::file::memo::Memo;
use crate::file::relations::{Links, Relations};
use crate::file::units::Units;
use crate::geometry::{Edge, Geometry, Grid, Placed, Room};
use crate::read::product_type::ProductType;

#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) ifc: Ifc,
    pub(crate) relations: Relations,
    pub(crate) units: Units,
    pub(crate) geometry: Geometry,
    pub(crate) spaces: Spaces,
    /// From elements to what they nest, and to the ports that are connected to them. They are filled likewise.
    pub(crate) ports: OnceLock<[Links; 2]>,
    types: Memo<ProductType>,
    project: Option<Id>,
}

/// The tables are filled on one thread: a thread of the pool that waits for others takes up their work meanwhile, and
/// that work would wait for the table.
#[derive(Debug, Default)]
pub(crate) struct Spaces {
    pub(crate) boundaries: OnceLock<Links>,
    /// By building, since the buildings of one file may be drawn on top of each other.
    pub(crate) grids: OnceLock<FxHashMap<Option<Id>, Grid>>,
    pub(crate) rooms: Memo<Option<Room>>,
    pub(crate) outdoors: Memo<bool>,
    /// By storey: its walls, and their sides in plan.
    pub(crate) walls: OnceLock<FxHashMap<Id, Vec<Id>>>,
    pub(crate) plans: Memo<Vec<(Id, Edge)>>,
}

impl Model {
    pub(crate) fn read(bytes: Vec<u8>, file_name: &str) -> Result<Self, Diagnostic> {
        let ifc = Ifc::read(bytes, file_name)?;
        let project = ifc.all("IfcProject").next().or_else(|| ifc.all("IfcProjectLibrary").next());
        let (units, project) = (Units::new(project.as_ref()), project.map(|project| project.id()));
        let relations = Relations::new(&ifc);
        let geometry = Geometry::new(&units);
        ifc.check()?;
        Ok(Self {
            ifc,
            relations,
            units,
            geometry,
            spaces: Spaces::default(),
            ports: OnceLock::new(),
            types: Memo::default(),
            project,
        })
    }

    pub(crate) fn project(&self) -> Option<Entity<'_>> {
        self.ifc.get(self.project?)
    }

    /// What a message calls an object: `0.02 Kitchen`.
    pub(crate) fn title(&self, object: Id) -> String {
        let names =
            |it: Entity<'_>| ["Name", "LongName"].iter().filter_map(|name| it.text(name)).collect::<Vec<_>>().join(" ");
        self.ifc.get(object).map(names).filter(|names| !names.is_empty()).unwrap_or_else(|| object.to_string())
    }

    /// The points of a product's body, or else of the parts that stand for it.
    pub(crate) fn points_with_parts(&self, product: &Entity<'_>, viewer: Placed) -> Vec<DVec3> {
        let own = self.geometry.body_points(product, viewer);
        if !own.is_empty() || !product.is_a("IfcElement") {
            return own;
        }
        let parts = self.relations.parts.of(product.id()).iter().filter_map(|link| self.ifc.get(link.to));
        parts.flat_map(|part| self.geometry.body_points(&part, viewer)).collect()
    }

    /// The sets that an occurrence or a type has itself.
    pub(crate) fn sets<'a>(&'a self, object: &Entity<'a>) -> Vec<Entity<'a>> {
        let related = self.relations.sets.of(object.id()).iter().filter_map(|link| self.ifc.get(link.to));
        object.follow_all("HasPropertySets").chain(related).collect()
    }

    pub(crate) fn product_type(&self, id: Id) -> Option<Arc<ProductType>> {
        self.types
            .get(id, || self.ifc.get(id).map(|entity| ProductType::read(&entity, &self.sets(&entity), &self.units)))
    }

    pub(crate) fn type_of(&self, occurrence: Id) -> Option<Arc<ProductType>> {
        self.product_type(self.relations.types.first(occurrence)?)
    }
}
