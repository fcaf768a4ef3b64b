//! Valid domains by SAT: each value is shown by a solution, or refuted.

pub(crate) mod local_search;
pub(crate) mod local_solver;
pub(crate) mod probe;
pub(crate) mod witnesses;
