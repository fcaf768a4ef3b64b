//! A mesh seen from the front. Only its outlines and creases are drawn, since every triangle would blacken it.

use std::collections::BTreeMap;

use glam::DVec3;
use mortise_ifc_bridge::shells::{Triangle, border, normal, patches};
use mortise_model::Mesh;

/// The cosine of 35 degrees. Triangles that meet at a sharper angle have a line between them.
const SMOOTH: f64 = 0.82;

/// An area of a solid, in metres from the solid's position.
pub(super) struct Outline {
    /// Corners in x and z.
    pub(super) rings: Vec<Vec<[f64; 2]>>,
    /// The y of its nearest point.
    pub(super) nearest: f64,
}

/// One for each smooth area that faces the viewer.
pub(super) fn outlines(mesh: &Mesh, size: [f64; 3]) -> Vec<Outline> {
    let vertices: Vec<_> = mesh.vertices(size).into_iter().map(DVec3::from).collect();
    let is_closed = mesh.is_closed();
    let facing = |triangle: Triangle| normal(&vertices, triangle).unwrap_or_default();
    let seen = mesh.triangles().iter().filter_map(|&[a, b, c]| match facing([a, b, c]).y {
        y if y < -1e-9 => Some([a, b, c]),
        // A surface that is not closed shows its back too.
        y if y > 1e-9 && !is_closed => Some([a, c, b]),
        _ => None,
    });
    let areas = patches(&Vec::from_iter(seen), |first, second| facing(first).dot(facing(second)) > SMOOTH);
    let outline = |area: Vec<Triangle>| {
        let flat = |ring: Vec<u32>| ring.into_iter().map(|at| vertices[at as usize]).map(|it| [it.x, it.z]).collect();
        let depths = area.as_flattened().iter().map(|at| vertices[*at as usize].y);
        Outline { rings: rings(&area).into_iter().map(flat).collect(), nearest: depths.fold(f64::INFINITY, f64::min) }
    };
    areas.into_iter().map(outline).collect()
}

fn rings(area: &[Triangle]) -> Vec<Vec<u32>> {
    let mut onward = BTreeMap::<u32, Vec<u32>>::new();
    border(area).into_iter().for_each(|(from, to)| onward.entry(from).or_default().push(to));
    let mut rings = Vec::new();
    for start in Vec::from_iter(onward.keys().copied()) {
        // As many edges leave a point as arrive at it, so a walk can only end where it began.
        let (mut ring, mut at) = (Vec::new(), start);
        while let Some(next) = onward.get_mut(&at).and_then(Vec::pop) {
            ring.push(at);
            at = next;
        }
        if !ring.is_empty() {
            rings.push(ring);
        }
    }
    rings
}
