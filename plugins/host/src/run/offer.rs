//! What each family would supply.

use std::sync::Arc;

use mortise_model::Variant;

use crate::{Price, Reason};

/// One family's best product for an element, or its reasons for having none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Offer {
    /// The position of the family.
    pub family: usize,
    /// The product.
    pub variant: Option<Arc<Variant>>,
    /// Why there is none.
    pub causes: Vec<Reason>,
}

impl Offer {
    /// That of its product.
    pub fn price(&self) -> Option<Price> {
        Price::of(self.variant.as_ref()?)
    }

    /// Its causes as sentences.
    pub fn reasons(&self) -> Vec<String> {
        self.causes.iter().flat_map(Reason::lines).collect()
    }
}
