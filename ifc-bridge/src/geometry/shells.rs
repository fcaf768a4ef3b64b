//! A mesh as the connected shells that boundary representations need.

use glam::DVec3;
use mortise_model::Mesh;
use rustc_hash::FxHashMap;

/// The positions of three points of a mesh.
pub type Triangle = [u32; 3];

/// A connected piece of a mesh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lump {
    /// All its triangles face away from the material.
    Solid {
        /// The closed shell around it.
        outer: Vec<Triangle>,
        /// The closed shell of each cavity.
        voids: Vec<Vec<Triangle>>,
    },
    /// It encloses no volume.
    Surface(Vec<Triangle>),
}

/// The solids and loose surfaces of a mesh. Each triangle is in one of them.
pub fn lumps(mesh: &Mesh) -> Vec<Lump> {
    let (mut shells, open): (Vec<_>, Vec<_>) =
        patches(mesh.triangles(), |_, _| true).into_iter().partition(|patch| border(patch).is_empty());
    let mut surfaces = Vec::new();
    // Where solids share a face, more than two triangles meet at its edges, and the shell falls into patches.
    if !open.is_empty() && border(&open.concat()).is_empty() {
        shells.push(open.concat())
    } else {
        surfaces = open
    }
    let (mut solids, mut cavities) = (Vec::new(), Vec::new());
    for shell in shells {
        match volume(mesh, &shell) {
            0 => surfaces.push(shell),
            ..0 => cavities.push(shell),
            volume => solids.push((volume, bounds(mesh, &shell), shell, Vec::new())),
        }
    }
    let mut inverted = Vec::new();
    for cavity in cavities {
        let [low, high] = bounds(mesh, &cavity);
        let holds = |[from, to]: [[u32; 3]; 2]| (0..3).all(|axis| from[axis] < low[axis] && high[axis] < to[axis]);
        match solids.iter_mut().filter(|(_, bounds, ..)| holds(*bounds)).min_by_key(|(volume, ..)| *volume) {
            Some((.., voids)) => voids.push(cavity),
            // Within nothing, it is a solid whose corners are listed clockwise.
            None => inverted.push(Lump::Solid { outer: reversed(&cavity), voids: Vec::new() }),
        }
    }
    let solids = solids.into_iter().map(|(_, _, outer, voids)| Lump::Solid { outer, voids });
    solids.chain(inverted).chain(surfaces.into_iter().map(Lump::Surface)).collect()
}

/// The direction in which a triangle faces, unless its corners are in line.
pub fn normal(vertices: &[DVec3], triangle: Triangle) -> Option<DVec3> {
    let [a, b, c] = triangle.map(|at| vertices[at as usize]);
    let across = (b - a).cross(c - a);
    // What rounding leaves of no area points anywhere.
    (across.length() > 1e-10 * (b - a).length() * (c - a).length()).then(|| across.normalize())
}

/// The same triangles, facing the other way.
pub fn reversed(triangles: &[Triangle]) -> Vec<Triangle> {
    triangles.iter().map(|&[a, b, c]| [a, c, b]).collect()
}

/// Groups of neighbours. Two triangles are joined if they alone have an edge, pass it in opposite directions, and
/// `belong_together`.
pub fn patches(triangles: &[Triangle], belong_together: impl Fn(Triangle, Triangle) -> bool) -> Vec<Vec<Triangle>> {
    let mut owners = FxHashMap::<_, Option<usize>>::default();
    for (at, triangle) in triangles.iter().enumerate() {
        for edge in edges(*triangle) {
            owners.entry(edge).and_modify(|sole| *sole = None).or_insert(Some(at));
        }
    }
    let (mut is_taken, mut patches) = (vec![false; triangles.len()], Vec::new());
    for first in 0..triangles.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut patch, mut waiting) = (Vec::new(), vec![triangles[first]]);
        while let Some(triangle) = waiting.pop() {
            patch.push(triangle);
            for (from, to) in edges(triangle).into_iter().filter(|edge| owners[edge].is_some()) {
                let Some(&Some(next)) = owners.get(&(to, from)) else { continue };
                if !is_taken[next] && belong_together(triangle, triangles[next]) {
                    is_taken[next] = true;
                    waiting.push(triangles[next]);
                }
            }
        }
        patches.push(patch);
    }
    patches
}

/// The edges that no edge in the other direction cancels, in order. As many leave each point as arrive at it.
pub fn border(triangles: &[Triangle]) -> Vec<(u32, u32)> {
    let mut balances = FxHashMap::<_, isize>::default();
    for (from, to) in triangles.iter().copied().flat_map(edges) {
        *balances.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
    }
    let left = balances.into_iter().flat_map(|((low, high), balance)| {
        std::iter::repeat_n(if balance > 0 { (low, high) } else { (high, low) }, balance.unsigned_abs())
    });
    let mut border: Vec<_> = left.collect();
    border.sort_unstable();
    border
}

fn edges([a, b, c]: Triangle) -> [(u32, u32); 3] {
    [(a, b), (b, c), (c, a)]
}

/// Six times the signed volume on the mesh's grid, where it is exact.
fn volume(mesh: &Mesh, shell: &[Triangle]) -> i128 {
    let each = shell.iter().map(|triangle| {
        let [a, b, c] = triangle.map(|at| mesh.points()[at as usize].map(i128::from));
        a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0])
    });
    each.sum()
}

fn bounds(mesh: &Mesh, shell: &[Triangle]) -> [[u32; 3]; 2] {
    let points = shell.as_flattened().iter().map(|at| mesh.points()[*at as usize]);
    points.fold([[u32::MAX; 3], [0; 3]], |[low, high], point| {
        [[0, 1, 2].map(|axis| low[axis].min(point[axis])), [0, 1, 2].map(|axis| high[axis].max(point[axis]))]
    })
}
