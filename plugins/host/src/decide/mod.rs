//! From what is asked of each element to its product. Nothing here reads or writes a file.

pub(crate) mod brief;
pub(crate) mod choose_family;
pub(crate) mod decider;
pub(crate) mod decision;
pub(crate) mod edits;
pub(crate) mod fit;
pub(crate) mod from_model;
pub(crate) mod group_costs;
pub(crate) mod guesses;
pub(crate) mod inputs;
pub(crate) mod marks;
pub(crate) mod memo;
pub(crate) mod merge_requirements;
pub(crate) mod misspelt_sources;
pub(crate) mod new_openings;
pub(crate) mod options;
pub(crate) mod past;
pub(crate) mod ratings;
pub(crate) mod second_run;
pub(crate) mod settings;
pub(crate) mod shared_values;
pub(crate) mod shortfalls;
pub(crate) mod solve_distinct;
pub(crate) mod sources;
