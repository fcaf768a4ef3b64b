//! Reusable requirement lists, which say what they apply to and name no family.

use crate::{Demand, Place, Selector, Source, Vocabulary};

/// The content of a `.requirements` file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Templates {
    /// The lists, in the order of the file.
    pub lists: Vec<Template>,
    /// The rules that span elements.
    pub agreements: Vec<Agreement>,
    /// The project's own words.
    pub vocabularies: Vec<Vocabulary>,
}

/// A requirement list for all the elements that a selector picks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Template {
    /// Its name.
    pub name: String,
    /// What it applies to. A list without a selector only serves others to extend.
    pub selector: Option<Selector>,
    /// What it asks, with all that it has from the lists that it extends.
    pub demands: Vec<Demand>,
    /// Where it was written.
    pub place: Place,
}

/// A rule that the selected elements share one value, in the whole building or in each part of it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// The name of a variable.
    pub name: String,
    /// What tells the parts apart, or `None` for the whole building.
    pub per: Option<Source>,
    /// The elements, or `None` for all.
    pub selector: Option<Selector>,
    /// Where it was written.
    pub place: Place,
}
