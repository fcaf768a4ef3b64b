//! A mesh is a set of triangles since IFC4. IFC2X3 has only faces with loops of points.

use glam::DVec3;
use mortise_model::Mesh;
use step_express::part21::{Id, Value};

use super::item_kind::Kind;
use crate::file::schema::Schema;
use crate::geometry::shells::{Lump, Triangle, lumps};
use crate::write::draft::Draft;

/// The items that show `mesh` in the box of this `size` that begins `at` a point.
pub(super) fn add_mesh(draft: &mut Draft<'_>, mesh: &Mesh, at: DVec3, size: [f64; 3]) -> Vec<(Id, Kind)> {
    let vertices: Vec<_> =
        mesh.vertices(size).into_iter().map(|vertex| (at + DVec3::from(vertex)).to_array()).collect();
    if draft.model.ifc.schema != Schema::IFC2X3 {
        return vec![(add_face_set(draft, mesh, &vertices), Kind::Tessellation)];
    }
    let (mut items, mut surfaces) = (Vec::new(), Vec::new());
    for lump in lumps(mesh) {
        match lump {
            Lump::Solid { outer, voids } => {
                let mut shell = |triangles| add_shell(draft, "IfcClosedShell", triangles, &vertices);
                let class = if voids.is_empty() { "IfcFacetedBrep" } else { "IfcFacetedBrepWithVoids" };
                let outer = shell(&outer).into();
                let voids = Value::list(voids.iter().map(|void| shell(void)));
                items.push((draft.add(class, &[("Outer", outer), ("Voids", voids)]), Kind::Brep));
            }
            Lump::Surface(triangles) => surfaces.push(add_shell(draft, "IfcOpenShell", &triangles, &vertices)),
        }
    }
    if !surfaces.is_empty() {
        let model = draft.add("IfcShellBasedSurfaceModel", &[("SbsmBoundary", Value::list(surfaces))]);
        items.push((model, Kind::SurfaceModel));
    }
    items
}

fn add_face_set(draft: &mut Draft<'_>, mesh: &Mesh, vertices: &[[f64; 3]]) -> Id {
    let coordinates = Value::list(vertices.iter().map(|vertex| Value::list(vertex.map(|it| draft.length(it)))));
    let points = draft.share("IfcCartesianPointList3D", &[("CoordList", coordinates)]);
    let indices =
        Value::list(mesh.triangles().iter().map(|triangle| Value::list(triangle.map(|at| i64::from(at) + 1))));
    let attributes = [("Coordinates", points.into()), ("Closed", mesh.is_closed().into()), ("CoordIndex", indices)];
    draft.add("IfcTriangulatedFaceSet", &attributes)
}

fn add_shell(draft: &mut Draft<'_>, class: &str, triangles: &[Triangle], vertices: &[[f64; 3]]) -> Id {
    let faces = Value::list(triangles.iter().map(|triangle| {
        let corners = Value::list(triangle.map(|at| draft.point(&vertices[at as usize])));
        let outline = draft.add("IfcPolyLoop", &[("Polygon", corners)]);
        let bound = draft.add("IfcFaceOuterBound", &[("Bound", outline.into()), ("Orientation", true.into())]);
        draft.add("IfcFace", &[("Bounds", Value::list([bound]))])
    }));
    draft.add(class, &[("CfsFaces", faces)])
}
