//! The files and the stored run that a job ends with. Nothing is put in its place before all is ready.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use mortise_model::Diagnostic;

use crate::files::staged::{Staged, check_apart, is_device};
use crate::run::redact::public_run;
use crate::{Exporter, Run, Store};

/// What a job did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Configured {
    /// What became of each element.
    pub run: Run,
    /// The run's number in the store.
    pub stored_as: Option<i64>,
    /// What the user should know about the input as a whole.
    pub notes: Vec<String>,
}

pub(crate) fn project_of(named: Option<&str>, source: &Path) -> String {
    named.map_or_else(|| source.file_stem().unwrap_or_default().to_string_lossy().into_owned(), str::to_owned)
}

/// Refuses outputs that would replace an input, the store or each other.
pub(crate) fn check_outputs<'a>(
    inputs: impl IntoIterator<Item = &'a PathBuf>,
    outputs: &[&Path],
    store: Option<&dyn Store>,
) -> Result<(), Diagnostic> {
    check_apart(inputs, &[outputs, store.and_then(Store::file).as_slice()].concat())
}

/// Outputs are tried before the work, so that a mistyped folder costs no time, but not kept open, so that an
/// interrupted search leaves nothing behind.
pub(crate) fn try_outputs<'a>(outputs: impl IntoIterator<Item = &'a Path>) -> Result<(), Diagnostic> {
    outputs.into_iter().filter(|path| !is_device(path)).try_for_each(|path| Staged::create(path).map(drop))
}

/// Adds the exports to the files that are `staged`, records the run under its source's hash, and puts all in place.
pub(crate) fn conclude(
    run: Run,
    mut notes: Vec<String>,
    mut staged: Vec<Staged>,
    exports: &[(&dyn Exporter, &Path)],
    store: Option<(&mut dyn Store, String)>,
) -> Result<Configured, Diagnostic> {
    let is_published = exports.iter().any(|(exporter, _)| !exporter.shows_private());
    let (public, losses) = if is_published { public_run(&run)? } else { (Cow::Borrowed(&run), Vec::new()) };
    notes.extend(losses.iter().map(|loss| format!("the published run does not carry, {loss}")));
    for (exporter, path) in exports {
        let seen = if exporter.shows_private() { &run } else { &*public };
        staged.push(Staged::create(path)?.fill(|out| exporter.export(seen, out))?);
    }
    drop(public);
    // The store is the last step that can well fail; what follows only renames.
    let (stored_as, remarks) = store.map(|(store, sha256)| store.record(&run, &sha256)).transpose()?.unzip();
    notes.extend(remarks.into_iter().flatten());
    staged.into_iter().try_for_each(Staged::commit)?;
    Ok(Configured { run, stored_as, notes })
}
