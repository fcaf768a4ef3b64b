//! What a model states about its elements.

pub(crate) mod associations;
pub(crate) mod classes;
pub(crate) mod cut;
pub(crate) mod design_data;
pub(crate) mod earlier;
pub(crate) mod element;
pub(crate) mod ledger;
pub(crate) mod model;
pub(crate) mod nesting;
pub(crate) mod operation;
pub(crate) mod ports;
pub(crate) mod product_type;
pub(crate) mod reading;
pub(crate) mod site;
pub(crate) mod size_and_frame;
pub(crate) mod sources;
pub(crate) mod spaces;
pub(crate) mod stance;
pub(crate) mod statements;
pub(crate) mod survey;
