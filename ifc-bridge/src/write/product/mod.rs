//! The type of a product: what all its occurrences have in common.

pub(super) mod add_body;
pub(super) mod add_construction;
pub(super) mod add_material;
mod add_mesh;
pub(super) mod add_property;
pub(super) mod add_symbol;
pub(super) mod add_type;
pub(super) mod heritage;
mod item_kind;
pub(super) mod type_attributes;
