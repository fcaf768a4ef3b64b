//! Meshes as boundary representations with a flat face for each triangle, in millimetres.

use glam::DVec3;
use mortise_ifc_bridge::shells::{Lump, Triangle, lumps, normal, reversed};
use mortise_model::Mesh;
use rustc_hash::FxHashMap;
use step_express::part21::{Id, Value};

use super::topology::{Item, face, millimetres};
use crate::ap214::output::{Output, add};
use crate::parts::{Body, Point};

/// One solid for each closed piece of the mesh, and one surface model for all that is not closed.
pub(super) fn items(out: &mut Output, body: &Body, mesh: &Mesh, size: Point) -> Vec<Item> {
    let at = DVec3::from(body.at.map(millimetres));
    let vertices = mesh.vertices(size.map(millimetres)).into_iter().map(|vertex| at + DVec3::from(vertex)).collect();
    let mut facets = Facets { out, vertices, corners: FxHashMap::default(), edges: FxHashMap::default() };
    let (mut items, mut surfaces) = (Vec::new(), Vec::new());
    for lump in lumps(mesh) {
        match lump {
            Lump::Solid { outer, voids } => items.push(Item::Solid(facets.solid(body.name, &outer, &voids))),
            Lump::Surface(triangles) => surfaces.push(facets.shell("OPEN_SHELL", &triangles)),
        }
    }
    if !surfaces.is_empty() {
        items.push(Item::Surface(add!(out, "SHELL_BASED_SURFACE_MODEL", body.name, Value::list(surfaces))));
    }
    items
}

struct Facets<'a> {
    out: &'a mut Output,
    vertices: Vec<DVec3>,
    /// Of the shell that is being written: each corner's point and vertex, and each edge from its lesser corner.
    corners: FxHashMap<u32, (Id, Id)>,
    edges: FxHashMap<(u32, u32), Id>,
}

impl Facets<'_> {
    fn solid(&mut self, name: &str, outer: &[Triangle], voids: &[Vec<Triangle>]) -> Id {
        let outer = self.shell("CLOSED_SHELL", outer);
        if voids.is_empty() {
            return add!(self.out, "MANIFOLD_SOLID_BREP", name, outer);
        }
        // The schema wants each cavity as the shell of a solid, which is then turned inside out.
        let voids = Value::list(voids.iter().map(|void| {
            let shell = self.shell("CLOSED_SHELL", &reversed(void));
            add!(self.out, "ORIENTED_CLOSED_SHELL", "", Value::Derived, shell, false)
        }));
        add!(self.out, "BREP_WITH_VOIDS", name, outer, voids)
    }

    fn shell(&mut self, entity: &str, triangles: &[Triangle]) -> Id {
        self.corners.clear();
        self.edges.clear();
        let faces = Value::list(triangles.iter().map(|triangle| self.facet(*triangle)));
        add!(self.out, entity, "", faces)
    }

    fn facet(&mut self, [a, b, c]: Triangle) -> Id {
        let edges = [(a, b), (b, c), (c, a)].map(|(from, to)| (self.edge(from.min(to), from.max(to)), from < to));
        let along = self.heading(a, b);
        // A triangle whose corners are in line has no plane of its own, but the shell needs it to be closed.
        let across = normal(&self.vertices, [a, b, c]).unwrap_or(along.any_orthonormal_vector());
        let (point, _) = self.corner(a);
        let [across, along] = [across, along].map(|it| self.direction(it));
        let placement = add!(self.out, "AXIS2_PLACEMENT_3D", "", point, across, along);
        let plane = add!(self.out, "PLANE", "", placement);
        face(self.out, plane, &edges)
    }

    fn edge(&mut self, from: u32, to: u32) -> Id {
        if let Some(known) = self.edges.get(&(from, to)) {
            return *known;
        }
        let [(point, start), (_, end)] = [from, to].map(|at| self.corner(at));
        let direction = self.direction(self.heading(from, to));
        let vector = add!(self.out, "VECTOR", "", direction, 1.0);
        let line = add!(self.out, "LINE", "", point, vector);
        let edge = add!(self.out, "EDGE_CURVE", "", start, end, line, true);
        self.edges.insert((from, to), edge);
        edge
    }

    fn corner(&mut self, at: u32) -> (Id, Id) {
        *self.corners.entry(at).or_insert_with(|| {
            let point = add!(self.out, "CARTESIAN_POINT", "", Value::list(self.vertices[at as usize].to_array()));
            (point, add!(self.out, "VERTEX_POINT", "", point))
        })
    }

    fn heading(&self, from: u32, to: u32) -> DVec3 {
        (self.vertices[to as usize] - self.vertices[from as usize]).normalize_or(DVec3::X)
    }

    fn direction(&mut self, direction: DVec3) -> Id {
        add!(self.out, "DIRECTION", "", Value::list(direction.to_array()))
    }
}
