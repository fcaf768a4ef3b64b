//! The results that the author of a family expects of it.

use crate::{Datum, Place};

/// Some choices, and what solving them must give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestCase {
    /// What its author calls it.
    pub name: String,
    /// The names of variables, each with what is asked of it.
    pub choices: Vec<(String, Datum)>,
    /// Variables, computed values or `article`, each with its value in the best variant. `None` if no variant may
    /// meet the choices.
    pub expected: Option<Vec<(String, Datum)>>,
    /// Where it was written.
    pub place: Place,
}

impl TestCase {
    /// That `choices` give what is `expected`, or without that are refused.
    pub fn new(name: String, choices: Vec<(String, Datum)>, expected: Option<Vec<(String, Datum)>>) -> Self {
        Self { name, choices, expected, place: Place::default() }
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.choices.iter().chain(self.expected.iter().flatten()).map(|(name, _)| name.as_str())
    }
}
