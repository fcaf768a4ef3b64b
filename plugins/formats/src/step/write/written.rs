//! The names that the pieces of one family have in the file.

use mortise_model::{Expr, Family};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

/// Each list is in the order of the family's list of the same name.
pub(super) struct Written<'f> {
    pub(super) family: &'f Family,
    pub(super) class: Id,
    pub(super) general_variant: Id,
    pub(super) template: Id,
    pub(super) variables: Vec<Id>,
    /// For each variable, its symbols or specifications.
    pub(super) named_values: Vec<Vec<Id>>,
    pub(super) definitions: Vec<Id>,
    pub(super) parts: Vec<Id>,
    pub(super) objectives: Vec<Id>,
    pub(super) provides: Vec<Id>,
    pub(super) parameters: Vec<Id>,
    pub(super) resources: Vec<Id>,
    pub(super) activities: Vec<Id>,
    /// Tests of one variable. Nothing larger is shared, so a file never expands by much when it is read.
    pub(super) tests: FxHashMap<Expr, Id>,
}

impl<'f> Written<'f> {
    pub(super) fn new(family: &'f Family, class: Id, general_variant: Id, template: Id) -> Self {
        let (variables, named_values, definitions, parts, objectives, provides, tests) = Default::default();
        Self {
            family,
            class,
            general_variant,
            template,
            variables,
            named_values,
            definitions,
            parts,
            objectives,
            provides,
            parameters: Vec::new(),
            resources: Vec::new(),
            activities: Vec::new(),
            tests,
        }
    }
}
