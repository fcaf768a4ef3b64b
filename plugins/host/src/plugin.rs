//! The traits that formats and stores implement.

use std::io::Write;
use std::path::Path;

use mortise_ifc_bridge::{Building, Element, Reading};
use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::{Catalogue, Delivery, ExportOptions, Finding, Run, Scope};

/// Reads families of one format.
pub trait Importer: Sync {
    /// The format's name, such as `step`.
    fn name(&self) -> &str;

    /// Whether a file with this path and these bytes claims to be in this format.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool;

    /// The families in the file, at least one. `bytes` is its content; `path` finds the files that it names.
    ///
    /// # Errors
    /// All that is wrong with it.
    fn import(&self, path: &Path, bytes: &[u8]) -> Result<Vec<Family>, Diagnostics>;
}

/// Writes families and runs in one format. The same input gives the same bytes.
pub trait Exporter: Sync {
    /// The format's name, such as `step`.
    fn name(&self) -> &str;

    /// Whether the runs that it writes are for the user's own eyes. If not, it never sees what is private.
    fn shows_private(&self) -> bool {
        false
    }

    /// Writes a family alone, and returns what the format could not carry, one sentence for each loss.
    ///
    /// # Errors
    /// If the format cannot carry it, or writing fails.
    fn publish(&self, _family: &Family, _out: &mut dyn Write) -> Result<Vec<String>, Diagnostic> {
        Err(Diagnostic::new(format!("the format {} cannot hold a family", self.name())))
    }

    /// Writes the families, requirement lists and variants of a run.
    ///
    /// # Errors
    /// If the format cannot carry it, or writing fails.
    fn export(&self, _run: &Run, _out: &mut dyn Write) -> Result<(), Diagnostic> {
        Err(Diagnostic::new(format!("the format {} cannot hold a run", self.name())))
    }
}

/// Hands stored variants to another system. The same catalogue gives the same bytes.
pub trait CatalogueExporter: Sync {
    /// The format's name, such as `csv`.
    fn name(&self) -> &str;

    /// Adds its files to `delivery`, and returns what the user should know.
    ///
    /// # Errors
    /// If an option is not one of its own, the format cannot carry the catalogue, or writing fails.
    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic>;
}

/// How much a source of requirements counts. A lower one is overruled where it contradicts a higher one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// What the building model states.
    Model,
    /// A reusable requirement list.
    List,
    /// A schedule, which speaks of single elements.
    Schedule,
    /// `--set`.
    Setting,
    /// The client's specification, which the written model must pass.
    Specification,
}

/// The elements that a run is about.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// The model.
    pub building: &'a Building,
    /// The elements that some family fits, whether or not the run is limited to some of them.
    pub elements: &'a [Element],
    /// The families on offer.
    pub families: &'a [Family],
    /// For each element, the positions of the families that fit it.
    pub fitting: &'a [Vec<usize>],
}

/// What one file asks for.
#[derive(Debug, Default)]
pub struct Stated {
    /// By the positions of an element and of a family that fits it. Later ones count for more.
    pub readings: Vec<(usize, usize, Reading)>,
    /// Sets of elements that must agree on something.
    pub groups: Vec<Group>,
    /// What the user should know about the file as a whole, such as rows that match nothing.
    pub notes: Vec<String>,
}

/// Elements whose products must all have the same value of a variable.
#[derive(Clone, Debug)]
pub struct Group {
    /// The variable's name. An element whose family does not have it takes no part.
    pub name: String,
    /// The positions of the elements.
    pub elements: Vec<usize>,
    /// Where it was stated, and which group it is.
    pub origin: String,
}

/// Reads requirements of one format.
pub trait RequirementReader: Sync {
    /// The format's name, such as `ids`.
    fn name(&self) -> &str;

    /// Whether a file with this path and these bytes claims to be in this format.
    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool;

    /// How much its requirements count.
    fn precedence(&self) -> Precedence;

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
}

/// A database of runs and their variants.
pub trait Store {
    /// Records a run, whole or not at all, and returns its number and what the user should know. `source_sha256` is
    /// that of the model or the order list, in hexadecimal.
    ///
    /// # Errors
    /// If the database refuses. It is then as it was, and one that did not exist still does not.
    fn record(&mut self, run: &Run, source_sha256: &str) -> Result<(i64, Vec<String>), Diagnostic>;

    /// The variants in a scope, each verified again by the checker.
    ///
    /// # Errors
    /// If the database cannot be read, or has no such project.
    fn catalogue(&self, scope: &Scope) -> Result<Catalogue, Diagnostic>;

    /// The variant with this part or article number, verified again by the checker.
    ///
    /// # Errors
    /// If there is none, or several.
    fn variant(&self, number: &str) -> Result<mortise_model::Variant, Diagnostic>;

    /// Records `new` as a successor of the variant `number`, and returns its part number and which version it is.
    ///
    /// # Errors
    /// If there is no such variant, `new` is the same product, or the database refuses.
    fn record_version(&mut self, number: &str, new: &mortise_model::Variant) -> Result<(String, u32), Diagnostic>;

    /// Remembers that a catalogue has been exported in a format.
    ///
    /// # Errors
    /// If the database refuses.
    fn record_export(&mut self, format: &str, catalogue: &Catalogue) -> Result<(), Diagnostic>;
}
