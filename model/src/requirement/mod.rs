//! What an element or an order asks of a family.

pub(crate) mod demand;
pub(crate) mod interpret;
pub(crate) mod list;
pub(crate) mod origin;
pub(crate) mod performance;
pub(crate) mod rating;
pub(crate) mod template;
pub(crate) mod vocabulary;
