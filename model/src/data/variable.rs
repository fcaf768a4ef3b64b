//! The decisions of a family.

use crate::value::named::named;
use crate::{Domain, Expr, Limit, Place, Source};

/// One decision: a requirement, an attribute, the instance of a module, or the number of a part.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// Unique in the family. The options of an `any of` and the attributes of a module are `owner.name`.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// Other names by which schedules and models may call it.
    pub aliases: Vec<String>,
    /// What kind of decision it is.
    pub role: Role,
    /// Whether it is about the product, or only about an order or a calculation.
    pub purpose: Purpose,
    /// The values that it can take.
    pub domain: Domain,
    /// Whether it can be absent. A [`Body::Presence`](crate::Body::Presence) rule says when it is not.
    pub optional: bool,
    /// The value that it takes unless a rule or a requirement stands against it.
    pub default: Option<Expr>,
    /// Where it was declared.
    pub place: Place,
}

impl Variable {
    /// A variable that is always present and has no default.
    pub fn new(name: impl Into<String>, role: Role, domain: Domain) -> Self {
        let (name, place) = (name.into(), Place::default());
        let (aliases, purpose) = (Vec::new(), Purpose::Product);
        Self { name, title: None, aliases, role, purpose, domain, optional: false, default: None, place }
    }

    /// The same, written at `place`.
    #[must_use]
    pub fn at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    /// How many values it has, and one more if it can be absent.
    pub fn slot_count(&self) -> u32 {
        self.domain.size() + u32::from(self.optional)
    }

    /// Where a building model may state it, in order of precedence. Empty unless it is a requirement.
    pub fn sources(&self) -> &[Source] {
        if let Role::Requirement { sources, .. } = &self.role { sources } else { &[] }
    }
}

/// What kind of decision a variable is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// What the customer asks for.
    Requirement {
        /// Where a building model may state it, in order of precedence.
        sources: Vec<Source>,
        /// Whether a stated number is a limit, not an exact value.
        limit: Option<Limit>,
    },
    /// A free characteristic of the product.
    Attribute,
    /// The choice of instance for a [`Module`](crate::Module).
    Module,
    /// The number of pieces of a [`Part`](crate::Part).
    Part,
}

named! {
    /// What a variable is there for. Only those of the product tell part numbers apart, and reach a building model.
    #[non_exhaustive]
    Purpose {
        /// It describes the product.
        Product "product"
        /// It describes an order, as the customer group, the quantity and the date do. It may set the price.
        Order "order"
        /// It is a step of a calculation, which no form or report shows.
        Helper "helper"
    }
}
