//! Boxes, extrusions and cylinders as exact boundary representations, in millimetres.

use mortise_model::{Axis, Form, unknown_kind};
use step_express::part21::{Id, Value};

use super::facets;
use super::topology::{Item, face, millimetres};
use crate::ap214::output::{Output, add};
use crate::parts::{Body, Length, Point};

const ALONG: [f64; 3] = [0.0, 0.0, 1.0];
const BACK: [f64; 3] = [0.0, 0.0, -1.0];
const ACROSS: [f64; 3] = [1.0, 0.0, 0.0];

/// None for a body without volume.
#[warn(clippy::wildcard_enum_match_arm)]
pub(super) fn items(out: &mut Output, body: &Body) -> Vec<Item> {
    if body.form.extents().contains(&&0) {
        return Vec::new();
    }
    let mut frame = Frame { out, origin: body.at, axis: Axis::Z, directions: Vec::new() };
    let faces = match &body.form {
        &Form::Box { size: [x, y, z] } => frame.prism(&[[0, 0], [x, 0], [x, y], [0, y]], z),
        &Form::Cylinder { axis, diameter, length } => Frame { axis, ..frame }.cylinder(diameter, length),
        &Form::Extrusion { axis, ref profile, length } => match outline(profile, axis) {
            Some(corners) => Frame { axis, ..frame }.prism(&corners, length),
            None => return Vec::new(),
        },
        Form::Mesh { mesh, size } => return facets::items(out, body, mesh, *size),
        _ => unknown_kind(),
    };
    let shell = add!(out, "CLOSED_SHELL", "", Value::list(faces));
    vec![Item::Solid(add!(out, "MANIFOLD_SOLID_BREP", body.name, shell))]
}

/// The corners in the frame of the axis, anticlockwise, without edges of no length.
fn outline(profile: &[[Length; 2]], axis: Axis) -> Option<Vec<[Length; 2]>> {
    let mut corners: Vec<_> = profile.iter().map(|&[u, v]| if axis == Axis::Y { [v, u] } else { [u, v] }).collect();
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    let edges = corners.iter().zip(corners.iter().cycle().skip(1));
    let area: f64 = edges.map(|(a, b)| a[0] as f64 * b[1] as f64 - b[0] as f64 * a[1] as f64).sum();
    if area < 0.0 {
        corners.reverse();
    }
    (area != 0.0).then_some(corners)
}

/// A right-handed frame whose third direction is the axis of a solid.
struct Frame<'a> {
    out: &'a mut Output,
    origin: Point,
    axis: Axis,
    directions: Vec<([f64; 3], Id)>,
}

#[derive(Clone, Copy)]
struct Vertex {
    point: Id,
    id: Id,
}

impl Frame<'_> {
    fn prism(&mut self, corners: &[[Length; 2]], length: Length) -> Vec<Id> {
        let [low, high] = [0, length].map(|w| corners.iter().map(|&[u, v]| self.vertex([u, v, w])).collect::<Vec<_>>());
        let up = self.vector(ALONG);
        let uprights: Vec<_> = low.iter().zip(&high).map(|(from, to)| self.line(*from, *to, up)).collect();
        let (mut faces, mut bottom, mut top) = (Vec::new(), Vec::new(), Vec::new());
        for (at, next) in (0..corners.len()).map(|at| (at, (at + 1) % corners.len())) {
            let [du, dv] = [0, 1].map(|side| corners[next][side] as f64 - corners[at][side] as f64);
            let [du, dv] = [du, dv].map(|delta| delta / du.hypot(dv));
            let onward = self.vector([du, dv, 0.0]);
            let (below, above) = (self.line(low[at], low[next], onward), self.line(high[at], high[next], onward));
            let edges = [(below, true), (uprights[next], true), (above, false), (uprights[at], false)];
            let placement = self.placement(low[at].point, [dv, -du, 0.0], ALONG);
            faces.push(self.flat_face(placement, &edges));
            bottom.push((below, false));
            top.push((above, true));
        }
        bottom.reverse();
        for (corner, normal, edges) in [(low[0], BACK, bottom), (high[0], ALONG, top)] {
            let placement = self.placement(corner.point, normal, ACROSS);
            faces.push(self.flat_face(placement, &edges));
        }
        faces
    }

    fn cylinder(&mut self, diameter: Length, length: Length) -> Vec<Id> {
        let radius = (diameter / 2).max(1);
        let [(low, start, bottom), (high, end, top)] = [0, length].map(|w| {
            let (centre, vertex) = (self.point([0, 0, w]), self.vertex([radius, 0, w]));
            let placement = self.placement(centre, ALONG, ACROSS);
            let circle = add!(self.out, "CIRCLE", "", placement, millimetres(radius));
            (placement, vertex, add!(self.out, "EDGE_CURVE", "", vertex.id, vertex.id, circle, true))
        });
        let up = self.vector(ALONG);
        let seam = self.line(start, end, up);
        let mantle = add!(self.out, "CYLINDRICAL_SURFACE", "", low, millimetres(radius));
        let underside = self.placement(start.point, BACK, ACROSS);
        vec![
            face(self.out, mantle, &[(bottom, true), (seam, true), (top, false), (seam, false)]),
            self.flat_face(underside, &[(bottom, false)]),
            self.flat_face(high, &[(top, true)]),
        ]
    }

    fn flat_face(&mut self, placement: Id, edges: &[(Id, bool)]) -> Id {
        let plane = add!(self.out, "PLANE", "", placement);
        face(self.out, plane, edges)
    }

    fn line(&mut self, from: Vertex, to: Vertex, vector: Id) -> Id {
        let line = add!(self.out, "LINE", "", from.point, vector);
        add!(self.out, "EDGE_CURVE", "", from.id, to.id, line, true)
    }

    fn placement(&mut self, point: Id, normal: [f64; 3], reference: [f64; 3]) -> Id {
        add!(self.out, "AXIS2_PLACEMENT_3D", "", point, self.direction(normal), self.direction(reference))
    }

    fn vertex(&mut self, local: Point) -> Vertex {
        let point = self.point(local);
        Vertex { point, id: add!(self.out, "VERTEX_POINT", "", point) }
    }

    fn point(&mut self, local: Point) -> Id {
        let offsets = self.turned(local).into_iter().zip(self.origin);
        add!(self.out, "CARTESIAN_POINT", "", Value::list(offsets.map(|(a, b)| millimetres(a.saturating_add(b)))))
    }

    fn vector(&mut self, local: [f64; 3]) -> Id {
        add!(self.out, "VECTOR", "", self.direction(local), 1.0)
    }

    fn direction(&mut self, local: [f64; 3]) -> Id {
        if let Some((_, known)) = self.directions.iter().find(|(known, _)| *known == local) {
            return *known;
        }
        let id = add!(self.out, "DIRECTION", "", Value::list(self.turned(local)));
        self.directions.push((local, id));
        id
    }

    fn turned<T>(&self, [u, v, w]: [T; 3]) -> [T; 3] {
        match self.axis {
            Axis::X => [w, u, v],
            Axis::Y => [v, w, u],
            Axis::Z => [u, v, w],
        }
    }
}
