//! Stored variants on their way to another system.

use std::fmt;
use std::str::FromStr;

use mortise_model::Variant;

/// Where a variant is in its life. It only ever moves forward.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum State {
    /// It follows the newest family that has it.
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
}

/// A stored variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Product {
    /// Its part number, which no other variant has.
    pub number: String,
    /// What it is.
    pub variant: Variant,
    /// Where it is in its life.
    pub state: State,
    /// How many the latest runs of the projects need.
    pub ordered: u64,
    /// The store's number for the family that it comes from.
    pub family_id: i64,
}

impl Product {
    /// One that no project needs.
    pub fn new(number: String, variant: Variant, state: State, family_id: i64) -> Self {
        Self { number, variant, state, ordered: 0, family_id }
    }
}
