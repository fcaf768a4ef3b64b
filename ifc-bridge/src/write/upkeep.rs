//! What a specification or a later run needs in the written model, beyond the values that the products provide.

use mortise_model::{Datum, Variant};

use crate::read::ledger::Ledger;

/// What is written only because a specification or a later run looks for it.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Upkeep {
    /// The class and name of each attribute that an occurrence keeps, although IFC leaves it to the type.
    pub(crate) attributes: Vec<(&'static str, &'static str)>,
    pub(crate) blanks: Vec<Blank>,
    /// `None` leaves the model's own as it is.
    pub ledger: Option<Ledger>,
}

/// A value such as `none`, for a property that must be filled in and that some variants of a family leave out.
#[derive(Clone, Debug)]
pub(crate) struct Blank {
    pub(crate) family: String,
    pub(crate) type_class: &'static str,
    pub(crate) set: String,
    pub(crate) name: String,
    pub(crate) value: Datum,
}

impl Upkeep {
    /// Adds what another specification needs.
    pub fn append(&mut self, other: Self) {
        self.attributes.extend(other.attributes);
        self.blanks.extend(other.blanks);
    }

    pub(crate) fn keeps(&self, class: &str, attribute: &str) -> bool {
        self.attributes.contains(&(class, attribute))
    }

    pub(crate) fn blanks_of(&self, variant: &Variant, type_class: &str) -> impl Iterator<Item = &Blank> {
        self.blanks.iter().filter(move |it| it.family == variant.family().name && it.type_class == type_class)
    }
}
