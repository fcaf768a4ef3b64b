//! What makes one element an occurrence of its product.

pub(super) mod assign_body;
pub(super) mod assign_quantities;
pub(super) mod assign_type;
pub(super) mod insert_element;
pub(super) mod keep_from_type;
pub(super) mod record_requirements;
pub(super) mod refer_to_spaces;
pub(super) mod remove_parts;
pub(super) mod uncover_properties;
