//! The traits that formats and stores implement.

use std::io::Write;
use std::path::Path;

use mortise_model::{Diagnostic, Diagnostics, Family};

use crate::{Catalogue, Delivery, ExportOptions, Obsolete, Run, Scope, has_extension};

/// Reads families of one format.
pub trait Importer: Sync {
    /// The format's name, such as `step`.
    fn name(&self) -> &str;

    /// The extensions of its files, in lower case.
    fn extensions(&self) -> &[&str] {
        &[]
    }

    /// Whether a file with this path and these bytes claims to be in this format.
    fn recognises(&self, path: &Path, _bytes: &[u8]) -> bool {
        has_extension(path, self.extensions())
    }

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

    /// Whether it reads a run's `handover`, which takes time to fill in.
    #[doc(hidden)]
    fn needs_handover(&self) -> bool {
        false
    }

    /// Writes a family alone, and returns what the format could not carry, one sentence for each loss. It writes all
    /// that it is given: [`publish`](crate::publish) is what leaves out private values.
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

/// What a store has made of a run.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct Recorded {
    /// The run's number.
    pub run: i64,
    /// What the user should know.
    pub notes: Vec<String>,
    /// The product of each element. It is empty if the store does not tell.
    pub parts: Vec<Option<StoredPart>>,
}

/// One revision of a variant, as a store names it.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct StoredPart {
    /// Its part number.
    pub number: String,
    /// Counted from 1.
    pub revision: u32,
}

/// A database of runs and their variants.
pub trait Store {
    /// Its file, if it has one, which no output may replace.
    fn file(&self) -> Option<&Path> {
        None
    }

    /// Tries whether a run could be recorded, and changes nothing. Jobs call it before they solve.
    ///
    /// # Errors
    /// If the database cannot be reached or written, or is no store of this release.
    fn check(&self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// The products that can no longer be ordered. A store that does not exist yet has none.
    #[doc(hidden)]
    fn obsolete(&self) -> Result<Obsolete, Diagnostic> {
        Ok(Obsolete::default())
    }

    /// As [`Store::record`], with the part numbers.
    #[doc(hidden)]
    fn record_with_parts(&mut self, run: &Run, source_sha256: &str) -> Result<Recorded, Diagnostic> {
        self.record(run, source_sha256).map(|(run, notes)| Recorded { run, notes, parts: Vec::new() })
    }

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
