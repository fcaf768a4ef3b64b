//! The trait that formats of requirements implement.

use std::path::Path;

use mortise_ifc_bridge::{Building, Element, Ledger, Reading, Upkeep};
use mortise_model::{Datum, Diagnostic, Diagnostics, Family, Translator, Vocabulary};

use crate::{Finding, Issue, has_extension};

/// How much a source of requirements counts. A lower one is overruled where it contradicts a higher one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Precedence {
    /// What the building model states.
    Model,
    /// A reusable requirement list.
    List,
    /// A schedule, which speaks of single elements.
    Schedule,
    /// A value that the user sets, for all elements or for one.
    Setting,
    /// The client's specification, which the written model must pass.
    Specification,
}

/// The elements that a run is about.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Scene<'a> {
    /// The model.
    pub building: &'a Building,
    /// The elements that some family fits, whether or not the run is limited to some of them.
    pub elements: &'a [Element],
    /// The families on offer.
    pub families: &'a [Family],
    /// For each element, the positions of the families that fit it.
    pub fitting: &'a [Vec<usize>],
    /// The project's own words, from all its files.
    pub vocabularies: &'a [Vocabulary],
}

impl<'a> Scene<'a> {
    /// `fitting` is what [`fitting_families`](crate::fitting_families) gives for the others.
    pub fn new(
        building: &'a Building,
        elements: &'a [Element],
        families: &'a [Family],
        fitting: &'a [Vec<usize>],
    ) -> Self {
        Self { building, elements, families, fitting, vocabularies: &[] }
    }

    /// What puts a demand into the terms of each family.
    #[doc(hidden)]
    pub fn translator(&self) -> Translator<'a> {
        Translator { families: self.families, vocabularies: self.vocabularies }
    }
}

/// What one file asks for.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Stated {
    /// By the positions of an element and of a family that fits it. Later ones count for more.
    pub readings: Vec<(usize, usize, Reading)>,
    /// Likewise, what no other source may overrule.
    pub binding: Vec<(usize, usize, Reading)>,
    /// Sets of elements that must agree on something.
    pub groups: Vec<Group>,
    /// What the user should know about the file as a whole, such as columns that are not used.
    pub notes: Vec<String>,
    /// What it asks in vain, such as rows that match nothing.
    pub issues: Vec<Issue>,
    /// What the written model needs beyond the products' own values.
    #[doc(hidden)]
    pub upkeep: Upkeep,
    /// What the user has changed in a schedule that Mortise issued.
    #[doc(hidden)]
    pub edits: Vec<Edit>,
    /// The cells of the architect's own columns.
    #[doc(hidden)]
    pub own_cells: Vec<OwnCell>,
    /// What an issued schedule remembers, and its elements with the GlobalIds that they have in it.
    #[doc(hidden)]
    pub memory: Option<(Ledger, Vec<(usize, String)>)>,
}

/// A cell that asks for nothing, and comes along into the issued schedule.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct OwnCell {
    /// The position of its element.
    pub element: usize,
    /// That of its column.
    pub heading: String,
    /// What it says.
    pub text: String,
    /// If it was edited in an issued schedule: that file, and the cell's text and address.
    pub edited_at: Option<(String, String)>,
}

/// A change to the decision for one element.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Edit {
    /// The position of the element.
    pub element: usize,
    /// The name of the schedule.
    pub file: String,
    /// Where it was made, and what the cell now says.
    pub origin: String,
    /// The names whose values are taken back first.
    pub withdrawn: Vec<String>,
    /// The new values, with `None` for absent.
    pub values: Vec<(String, Option<Datum>)>,
    /// Whether somebody else supplies the element, if that has changed.
    pub by_others: Option<bool>,
}

/// Elements whose products must all have the same value of a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The variable's name. An element whose family does not have it takes no part.
    pub name: String,
    /// The positions of the elements.
    pub elements: Vec<usize>,
    /// Where it was stated, and which group it is.
    pub origin: String,
}

impl Group {
    /// The elements at these positions must agree on the variable `name`.
    pub fn new(name: String, elements: Vec<usize>, origin: String) -> Self {
        Self { name, elements, origin }
    }
}

/// Reads requirements of one format.
pub trait RequirementReader: Sync {
    /// The format's name, such as `ids`.
    fn name(&self) -> &str;

    /// The extensions of its files, in lower case.
    fn extensions(&self) -> &[&str] {
        &[]
    }

    /// Whether a file with this path and these bytes claims to be in this format.
    fn recognises(&self, path: &Path, _bytes: &[u8]) -> bool {
        has_extension(path, self.extensions())
    }

    /// How much its requirements count.
    fn precedence(&self) -> Precedence;

    /// The words that the file defines for all sources. Its faults are left for [`read`](Self::read) to report.
    fn vocabularies(&self, _path: &Path, _bytes: &[u8]) -> Vec<Vocabulary> {
        Vec::new()
    }

    /// What the file asks of each element.
    ///
    /// # Errors
    /// All that is wrong with it.
    fn read(&self, path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics>;

    /// What the file still finds wrong with the configured model, which `written` gives on request.
    ///
    /// # Errors
    /// Those of `written`, or if the model cannot be judged.
    fn review<'a>(
        &self,
        _path: &Path,
        _bytes: &[u8],
        _written: &dyn Fn() -> Result<&'a Building, Diagnostic>,
    ) -> Result<Vec<Finding>, Diagnostics> {
        Ok(Vec::new())
    }

    /// Like [`review`](Self::review), and marks as a regression each finding that `original` did not have.
    ///
    /// # Errors
    /// As for `review`.
    #[doc(hidden)]
    fn review_against<'a>(
        &self,
        path: &Path,
        bytes: &[u8],
        _original: &Building,
        written: &dyn Fn() -> Result<&'a Building, Diagnostic>,
    ) -> Result<Vec<Finding>, Diagnostics> {
        self.review(path, bytes, written)
    }
}
