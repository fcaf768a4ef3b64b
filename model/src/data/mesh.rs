//! Solids that are given by the triangles of their surface.

use rustc_hash::FxHashMap;

use crate::Diagnostic;

/// The most triangles of one mesh. Each is written into every building model that has the product.
pub const MAX_TRIANGLES: usize = 100_000;

/// Triangles between points of a grid. A [`Form::Mesh`](crate::Form::Mesh) stretches them to its size.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mesh {
    points: Vec<[u32; 3]>,
    triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// Each triangle has the positions of three `points`, anticlockwise as seen from outside.
    ///
    /// # Errors
    /// If a triangle names no such points, if there are none or too many, or if the points do not reach from 0 to
    /// something greater in each direction.
    pub fn new(points: Vec<[u32; 3]>, triangles: Vec<[u32; 3]>) -> Result<Self, Diagnostic> {
        let is_sound = |&[a, b, c]: &[u32; 3]| a != b && b != c && a != c && (a.max(b).max(c) as usize) < points.len();
        let spans = |axis: usize| points.iter().any(|it| it[axis] == 0) && points.iter().any(|it| it[axis] > 0);
        if triangles.len() > MAX_TRIANGLES || points.len() > 3 * MAX_TRIANGLES {
            let fault = Diagnostic::new(format!("the mesh has more than {MAX_TRIANGLES} triangles"));
            Err(fault.with_hint("export it more coarsely"))
        } else if triangles.is_empty() {
            Err(Diagnostic::new("the mesh has no triangles"))
        } else if !triangles.iter().all(is_sound) {
            Err(Diagnostic::new("a triangle of the mesh does not have three of its points"))
        } else if !(0..3).all(spans) {
            Err(Diagnostic::new("the mesh is flat, or does not begin at 0"))
        } else {
            Ok(Self { points, triangles })
        }
    }

    /// Its points on the grid.
    pub fn points(&self) -> &[[u32; 3]] {
        &self.points
    }

    /// The positions of the corners of each triangle, anticlockwise as seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Its points, stretched to fill a box that reaches from the origin to `size`.
    pub fn vertices(&self, size: [f64; 3]) -> Vec<[f64; 3]> {
        let extent = self.extent().map(f64::from);
        let stretched = |point: &[u32; 3]| [0, 1, 2].map(|axis| f64::from(point[axis]) / extent[axis] * size[axis]);
        self.points.iter().map(stretched).collect()
    }

    /// Whether it encloses a volume: each edge is passed as often in one direction as in the other.
    pub fn is_closed(&self) -> bool {
        let mut passes = FxHashMap::<_, i32>::default();
        for (from, to) in self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
            *passes.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
        }
        passes.values().all(|balance| *balance == 0)
    }

    pub(crate) fn extent(&self) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.points.iter().map(|point| point[axis]).max().unwrap_or(0))
    }

    /// With left and right exchanged.
    pub(crate) fn mirrored(mut self) -> Self {
        let [width, ..] = self.extent();
        self.points.iter_mut().for_each(|[x, ..]| *x = width - *x);
        self.turned_inside_out()
    }

    /// Some programs list the corners clockwise.
    fn facing_outwards(self) -> Self {
        let volume = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(|at| self.points[at as usize].map(i128::from));
            (0..3).map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3])).sum::<i128>()
        };
        let is_inside_out = self.triangles.iter().map(volume).sum::<i128>() < 0 && self.is_closed();
        if is_inside_out { self.turned_inside_out() } else { self }
    }

    fn turned_inside_out(self) -> Self {
        Self::of_corners(self.triangles.iter().map(|&[a, b, c]| [a, c, b].map(|at| self.points[at as usize])))
    }

    /// Points are numbered as they first occur, so that the same triangles always give the same part number.
    fn of_corners(corners: impl Iterator<Item = [[u32; 3]; 3]>) -> Self {
        let (mut positions, mut points) = (FxHashMap::default(), Vec::new());
        let mut position = |point| {
            *positions.entry(point).or_insert_with(|| {
                points.push(point);
                points.len() as u32 - 1
            })
        };
        let triangles = corners.map(|triangle| triangle.map(&mut position)).collect();
        Self { points, triangles }
    }

    /// The mesh of triangles that are given by their corners.
    pub(crate) fn welded(corners: impl Iterator<Item = [[u32; 3]; 3]>) -> Result<Self, Diagnostic> {
        let Self { mut points, triangles } = Self::of_corners(corners.filter(|[a, b, c]| a != b && b != c && a != c));
        // A dropped sliver may have had the least coordinate.
        let start = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).min().unwrap_or(0));
        points.iter_mut().for_each(|point| *point = [0, 1, 2].map(|axis| point[axis] - start[axis]));
        Self::new(points, triangles).map(Self::facing_outwards)
    }
}
