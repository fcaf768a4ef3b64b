//! Computes valid domains with a SAT solver. This is backbone probing, applied to the literals of finite domains.
//!
//! `probe` runs the loop. To settle a value it tries the cheapest means first: a witness from an earlier step
//! (`witnesses`), local search (`local_search`), a SAT solver on the nearby clauses (`local_solver`), and last the
//! solver of the whole formula.

pub(crate) mod local_search;
pub(crate) mod local_solver;
pub(crate) mod probe;
pub(crate) mod witnesses;
