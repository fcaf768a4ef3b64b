//! An IFC file as instances, relations and units, whatever they describe.

pub(crate) mod entity;
pub(crate) mod flaws;
pub(crate) mod global_id;
pub(crate) mod memo;
pub(crate) mod property;
pub(crate) mod relations;
pub(crate) mod schema;
pub(crate) mod tables;
pub(crate) mod units;
