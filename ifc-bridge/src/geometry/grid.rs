//! Finds the boxes near a place without looking at all of them.

use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::fit::Bounds;

/// In metres: about the size of a room.
const CELL: f64 = 6.0;
/// A box that reaches over more cells is looked at in every search.
const MOST_CELLS: f64 = 4096.0;

#[derive(Debug, Default)]
pub(crate) struct Grid {
    boxes: Vec<(Id, Bounds)>,
    cells: FxHashMap<[i32; 3], Vec<usize>>,
    large: Vec<usize>,
}

impl Grid {
    pub(crate) fn add(&mut self, id: Id, bounds: Bounds) {
        match cells(bounds) {
            Some(cells) => cells.for_each(|cell| self.cells.entry(cell).or_default().push(self.boxes.len())),
            None => self.large.push(self.boxes.len()),
        }
        self.boxes.push((id, bounds));
    }

    /// Those that touch `bounds`, in the order of their numbers.
    pub(crate) fn touching(&self, bounds: Bounds) -> Vec<Id> {
        let near: Vec<_> = match cells(bounds) {
            Some(cells) => cells.filter_map(|it| self.cells.get(&it)).flatten().chain(&self.large).copied().collect(),
            None => (0..self.boxes.len()).collect(),
        };
        let touches = |other: &Bounds| other.min.cmple(bounds.max).all() && bounds.min.cmple(other.max).all();
        let mut ids: Vec<_> =
            near.into_iter().map(|at| self.boxes[at]).filter(|it| touches(&it.1)).map(|it| it.0).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }
}

fn cells(bounds: Bounds) -> Option<impl Iterator<Item = [i32; 3]>> {
    let [low, high] = [bounds.min, bounds.max].map(|corner| (corner / CELL).floor());
    let is_small = (high - low + 1.0).element_product() <= MOST_CELLS;
    let (low, high) = (low.as_ivec3(), high.as_ivec3());
    let plan = (low.x..=high.x).flat_map(move |x| (low.y..=high.y).map(move |y| (x, y)));
    is_small.then(|| plan.flat_map(move |(x, y)| (low.z..=high.z).map(move |z| [x, y, z])))
}
