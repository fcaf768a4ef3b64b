//! The type of a product: what all its occurrences have in common.

pub(super) mod add_body;
pub(super) mod add_construction;
pub(super) mod add_material;
pub(super) mod add_property;
pub(super) mod add_symbol;
pub(super) mod add_type;
pub(super) mod heritage;
pub(super) mod type_attributes;
