//! The files and the stored run that a job ends with. Nothing is put in its place before all is ready.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use mortise_model::Diagnostic;

use crate::files::staged::{Staged, check_apart, is_device};
use crate::run::redact::public_run;
use crate::{Exporter, OrderOutcome, Run, Store, StoredPart};

/// What a job did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Configured {
    /// What became of each element.
    pub run: Run,
    /// What became of each row, if the job was an order list.
    pub orders: Vec<OrderOutcome>,
    /// The run's number in the store.
    pub stored_as: Option<i64>,
    /// What the user should know about the input as a whole.
    pub notes: Vec<String>,
    /// What the store calls the product of each element. It is empty without a store.
    pub(crate) stored_parts: Vec<Option<StoredPart>>,
}

pub(crate) fn project_of(named: Option<&str>, source: &Path) -> String {
    named.map_or_else(|| source.file_stem().unwrap_or_default().to_string_lossy().into_owned(), str::to_owned)
}

/// Refuses outputs that would replace an input, the store or each other, and a store that cannot take a run.
pub(crate) fn check_outputs<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: &[&Path],
    store: Option<&dyn Store>,
) -> Result<(), Diagnostic> {
    check_apart(inputs, &[outputs, store.and_then(Store::file).as_slice()].concat())?;
    store.map_or(Ok(()), Store::check)
}

/// Outputs are tried before the work, so that a mistyped folder costs no time, but not kept open, so that an
/// interrupted search leaves nothing behind.
pub(crate) fn try_outputs<'a>(outputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Diagnostic> {
    outputs.into_iter().filter(|path| !is_device(path)).try_for_each(|path| Staged::create(path).map(drop))
}

/// A run whose files are written beside their places.
pub(crate) struct Pending {
    pub(crate) run: Run,
    pub(crate) notes: Vec<String>,
    pub(crate) files: Vec<Staged>,
}

impl Pending {
    pub(crate) fn add_exports(&mut self, exports: &[(&dyn Exporter, &Path)]) -> Result<(), Diagnostic> {
        let is_published = exports.iter().any(|(exporter, _)| !exporter.shows_private());
        let (public, losses) =
            if is_published { public_run(&self.run)? } else { (Cow::Borrowed(&self.run), Vec::new()) };
        self.notes.extend(losses.iter().map(|loss| format!("the published run does not carry, {loss}")));
        for (exporter, path) in exports {
            let seen = if exporter.shows_private() { &self.run } else { &*public };
            self.files.push(Staged::create(path)?.fill(|out| exporter.export(seen, out))?);
        }
        Ok(())
    }

    /// Records the run under its source's hash, and puts the files in place.
    pub(crate) fn conclude(self, store: Option<(&mut dyn Store, String)>) -> Result<Configured, Diagnostic> {
        let Self { run, mut notes, files } = self;
        files.iter().try_for_each(Staged::verify)?;
        // The store is the last step that can well fail; what follows only renames.
        let recorded = store.map(|(store, sha256)| store.record_with_parts(&run, &sha256)).transpose()?;
        let stored_as = recorded.as_ref().map(|it| it.run);
        let recorded = recorded.unwrap_or_default();
        notes.extend(recorded.notes);
        files.into_iter().try_for_each(Staged::commit)?;
        Ok(Configured { run, orders: Vec::new(), stored_as, notes, stored_parts: recorded.parts })
    }
}
