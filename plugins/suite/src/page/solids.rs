//! A product's solids as triangles.

use ifc_lite_geometry::{Point2, triangulate_polygon};
use mortise_model::{Form, Solid};
use serde_json::{Value, json};

const CYLINDER_SIDES: u32 = 20;

pub(super) fn describe(solid: &Solid) -> Value {
    let opacity = f64::from(solid.material.opacity_percent) / 100.0;
    let corners = triangles(solid).into_iter().flatten().map(|metres| (metres * 1e5).round() / 1e5);
    json!({"name": solid.name, "colour": solid.material.colour, "opacity": opacity, "triangles": corners.collect::<Vec<_>>()})
}

/// Three corners for each.
fn triangles(solid: &Solid) -> Vec<[f64; 3]> {
    if let Form::Mesh { mesh, size } = &solid.form {
        let vertices = mesh.vertices(*size);
        let corner = |at: &u32| [0, 1, 2].map(|axis| solid.at[axis] + vertices[*at as usize][axis]);
        return mesh.triangles().as_flattened().iter().map(corner).collect();
    }
    let (axis, profile, length) = solid.form.prism(CYLINDER_SIDES);
    let corner = |(at, along): (usize, f64)| {
        let [x, y, z] = axis.point(profile[at % profile.len()], along);
        [solid.at[0] + x, solid.at[1] + y, solid.at[2] + z]
    };
    // A profile that crosses itself has no face, and shows by its sides alone.
    let face =
        triangulate_polygon(&Vec::from_iter(profile.iter().map(|[u, v]| Point2::new(*u, *v)))).unwrap_or_default();
    let ends = [0.0, length].into_iter().flat_map(|along| face.iter().map(move |at| (*at, along)));
    let sides = (0..profile.len())
        .flat_map(|at| [(at, 0.0), (at + 1, 0.0), (at + 1, length), (at, 0.0), (at + 1, length), (at, length)]);
    ends.chain(sides).map(corner).collect()
}
