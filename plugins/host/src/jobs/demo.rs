//! Writes the embedded examples to disk.

use std::path::{Path, PathBuf};

use mortise_examples::FILES;
use mortise_model::Diagnostic;

use crate::files::staged::{unwritable, write_file};

const MODEL: &str = "house.ifc";
const FAMILIES: [&str; 2] = ["door.family", "window.family"];
const TABLES: [&str; 2] = ["leaves.csv", "glass.csv"];

/// The inputs of the demo, on disk.
#[derive(Debug)]
#[non_exhaustive]
pub struct Demo {
    /// The building.
    pub model: PathBuf,
    /// The door and the window family.
    pub families: Vec<PathBuf>,
}

impl Demo {
    /// Writes the inputs into `folder`, which is made if need be.
    ///
    /// # Errors
    /// If they cannot be written, or would replace other content, such as the user's edits to an earlier demo.
    pub fn unpack(folder: &Path) -> Result<Self, Diagnostic> {
        unpack(folder, |name| name == MODEL || FAMILIES.contains(&name) || TABLES.contains(&name))?;
        Ok(Self { model: folder.join(MODEL), families: FAMILIES.map(|name| folder.join(name)).into() })
    }
}

/// Writes all examples into `folder`, which is made if need be, and returns their paths.
///
/// # Errors
/// As for [`Demo::unpack`].
pub fn unpack_examples(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    unpack(folder, |_| true)
}

fn unpack(folder: &Path, is_wanted: fn(&str) -> bool) -> Result<Vec<PathBuf>, Diagnostic> {
    let wanted = FILES.iter().filter(|(name, _)| is_wanted(name));
    let files: Vec<_> = wanted.map(|(name, content)| (folder.join(name), *content)).collect();
    if let Some((path, _)) = files.iter().find(|(path, content)| std::fs::read(path).is_ok_and(|old| old != *content)) {
        let hint = "name another folder; to try your edits, run `mortise configure` on these files";
        return Err(unwritable(path, "it differs from the example of this name").with_hint(hint));
    }
    std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
    files.into_iter().map(|(path, content)| write_file(&path, content, []).map(|()| path)).collect()
}
