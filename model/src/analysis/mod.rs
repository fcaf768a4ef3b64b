//! What can be told about a family without a solver.

mod cells;
pub(crate) mod difference;
pub(crate) mod map;
pub(crate) mod stray_cells;
mod test_case;
