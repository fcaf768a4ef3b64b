//! The example building and families, embedded so that the demo needs no other file.

use std::path::{Path, PathBuf};

use mortise_model::Diagnostic;

use crate::files::{unwritable, write_file};

macro_rules! examples {
    ($($path:literal),*) => {
        [$(($path, include_bytes!(concat!("../../../examples/", $path)) as &[u8])),*]
    };
}

const FILES: [(&str, &[u8]); 5] =
    examples!("house/house.ifc", "door/door.family", "window/window.family", "door/leaves.csv", "window/glass.csv");

/// The inputs of the demo, on disk.
#[derive(Debug)]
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
        let files = FILES.map(|(name, content)| (folder.join(name.rsplit('/').next().unwrap_or(name)), content));
        if let Some((path, _)) =
            files.iter().find(|(path, content)| std::fs::read(path).is_ok_and(|old| old != *content))
        {
            let hint = "give the demo another folder; to try your edits, run `mortise configure` on these files";
            return Err(unwritable(path, "it differs from the demo's own file").with_hint(hint));
        }
        std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, error))?;
        for (path, content) in &files {
            write_file(path, content, [])?;
        }
        let [model, door, window, ..] = files.map(|(path, _)| path);
        Ok(Self { model, families: vec![door, window] })
    }
}
