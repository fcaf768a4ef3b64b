//! The information model in EXPRESS.

/// The text of the EXPRESS schema (ISO 10303-11) in which families and runs are written as STEP files.
pub const EXPRESS_SCHEMA: &str = include_str!("../schema/mortise.exp");
