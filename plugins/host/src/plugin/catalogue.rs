//! Stored variants on their way to another system.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use mortise_model::Variant;

use crate::Price;
use crate::run::order_dependence::OrderDependence;

/// Where a variant is in its life. It only ever moves forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum State {
    /// It follows the newest version of its family that makes it of the same parts.
    Draft,
    /// It can be ordered, and nothing about it changes.
    Released,
    /// It is no longer to be ordered.
    Obsolete,
}

impl State {
    /// `draft`, `released` or `obsolete`.
    pub fn name(self) -> &'static str {
        ["draft", "released", "obsolete"][self as usize]
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for State {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut states = [Self::Draft, Self::Released, Self::Obsolete].into_iter();
        states.find(|state| state.name() == text).ok_or("write draft, released or obsolete")
    }
}

/// Which stored variants are meant. The default is all.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Scope {
    /// Those of this project's latest run.
    pub project: Option<String>,
    /// Those of the family of this name.
    pub family: Option<String>,
    /// Those in this state.
    pub state: Option<State>,
    /// Those that are new or different since they were last exported in this format, for the same `project`.
    pub changed_since_export_to: Option<String>,
}

/// Stored variants, in the order of their part numbers.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Catalogue {
    /// The project that it is limited to.
    pub project: Option<String>,
    /// The variants.
    pub products: Vec<Product>,
    /// By the store's number for a family, what its later versions keep private.
    #[doc(hidden)]
    pub private_later: BTreeMap<i64, BTreeSet<String>>,
}

/// One revision of a stored variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// Its part number, which no other variant or revision has. That of a later revision ends in `-r2`, `-r3` and so on.
    pub number: String,
    /// What it is. For what it costs, see [`Product::price`] and the orders.
    pub variant: Variant,
    /// Where it is in its life.
    pub state: State,
    /// How many the latest runs of the projects need.
    pub ordered: u64,
    /// The store's number for the family that it comes from.
    pub family_id: i64,
    /// Counted from 1. A version of the family that makes the same variant of other parts gives the next one.
    pub revision: u32,
    /// The part number of the revision before.
    pub predecessor: Option<String>,
    /// The elements and orders that add up to `ordered`.
    pub orders: Vec<ProductOrder>,
    /// What the store remembers of an export, to know whether the orders have changed since.
    #[doc(hidden)]
    pub orders_sha256: Option<String>,
}

/// An element or an order that needs a product.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ProductOrder {
    /// Its project.
    pub project: String,
    /// The order's number, or the element's GlobalId.
    pub id: String,
    /// What it is called.
    pub name: Option<String>,
    /// How many it needs.
    pub quantity: u64,
    /// The product as the order's own version of the family gave it, with the order's own values and price.
    pub variant: Arc<Variant>,
    /// The store's number for that version.
    pub family_id: i64,
}

impl Product {
    /// A first revision that no project needs.
    pub fn new(number: String, variant: Variant, state: State, family_id: i64) -> Self {
        Self {
            number,
            variant,
            state,
            ordered: 0,
            family_id,
            revision: 1,
            predecessor: None,
            orders: Vec::new(),
            orders_sha256: None,
        }
    }

    /// The product as the newest version of the family among its orders gives it, or else `variant`.
    pub fn latest(&self) -> &Variant {
        self.orders.iter().max_by_key(|order| order.family_id).map_or(&self.variant, |order| &order.variant)
    }

    /// The price of [`Product::latest`], unless that depends on the order, as a dealer's price does.
    pub fn price(&self) -> Option<Price> {
        let latest = self.latest();
        if OrderDependence::of(latest.family()).is_some_and(|it| it.sets_price()) { None } else { Price::of(latest) }
    }
}

impl ProductOrder {
    /// One without a name.
    pub fn new(project: String, id: String, quantity: u64, variant: Arc<Variant>, family_id: i64) -> Self {
        Self { project, id, name: None, quantity, variant, family_id }
    }
}
