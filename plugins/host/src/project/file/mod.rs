//! `NAME.mortise`: a project as TOML, which people may edit. `docs/project.md` describes it.

mod cite;
mod description;
mod edit;
mod parse;
mod paths;

use std::path::{Path, PathBuf};

use mortise_model::{Diagnostic, Diagnostics, decode_text, read_at_most};
use toml_edit::DocumentMut;

pub use self::description::Description;
use crate::files::staged::Staged;
use crate::files::stamp::Stamp;
use crate::{Project, has_extension, read_file};

const VERSION: i64 = 1;
const MOST_MIB: u64 = 16;

/// A project file. Saving it keeps the comments, order and spelling of all that has not changed.
#[derive(Clone, Debug)]
pub struct ProjectFile {
    path: PathBuf,
    document: DocumentMut,
    description: Description,
    has_windows_lines: bool,
    stamp: Stamp,
}

impl ProjectFile {
    /// What the name of a project file ends in.
    pub const EXTENSION: &str = "mortise";

    /// Whether a path is that of a project file.
    pub fn recognises(path: &Path) -> bool {
        has_extension(path, &[Self::EXTENSION])
    }

    /// Reads the file at `path`, but none of the files that it names.
    ///
    /// # Errors
    /// If it cannot be read or is from a newer release, or all that is wrong with it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let path = path.as_ref();
        // The usual reader says more about a file that is missing.
        let bytes = if path.exists() { read_within_limit(path)? } else { read_file(path)? };
        let text = decode_text(&bytes).map_err(|fault| fault.in_file(path.display()))?;
        let (document, description) = parse::parse(&text, path).map_err(|faults| faults.in_file(path.display()))?;
        // The decoded text has plain line ends.
        let has_windows_lines = bytes.contains(&b'\r');
        Ok(Self {
            path: path.to_owned(),
            document,
            description,
            has_windows_lines,
            stamp: Stamp::Content(bytes.into()),
        })
    }

    /// A file that does not exist yet. Nothing is written until it is saved.
    ///
    /// # Errors
    /// If its name does not end in `.mortise`, or as for [`ProjectFile::describe`].
    pub fn new(path: impl AsRef<Path>, description: Description) -> Result<Self, Diagnostics> {
        let path = path.as_ref().to_owned();
        if !Self::recognises(&path) {
            let fault = Diagnostic::new(format!("the name of a project file ends in .{}", Self::EXTENSION));
            return Err(fault.in_file(path.display()).into());
        }
        let mut file = Self {
            path,
            document: edit::empty_document(),
            description: Description::default(),
            has_windows_lines: false,
            stamp: Stamp::Missing,
        };
        file.describe(description, None).map(|()| file)
    }

    /// A file that does not exist yet, with the content and comments of this one. Its paths lead to the same files.
    ///
    /// # Errors
    /// As for [`ProjectFile::new`].
    pub fn copy(&self, path: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let mut copy = Self::new(path, self.description.clone())?;
        (copy.document, copy.description) = parse::parse(&self.document.to_string(), &copy.path)?;
        copy.has_windows_lines = self.has_windows_lines;
        copy.describe(self.description.clone(), None).map(|()| copy)
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// What it says. The paths are ready to be opened, wherever the program runs.
    pub fn description(&self) -> &Description {
        &self.description
    }

    /// Makes it say something else. A new decision gets the name that its element has in `project`, for the reader.
    ///
    /// # Errors
    /// If the file could not be read back, as when an output has the wrong extension. It is then as it was.
    pub fn describe(&mut self, description: Description, project: Option<&Project>) -> Result<(), Diagnostics> {
        let name_of = |id: &str| {
            let outcome = project?.outcome(id)?;
            Some(Vec::from_iter(outcome.mark.iter().chain(&outcome.name).map(String::as_str)).join(": "))
                .filter(|it| !it.is_empty())
        };
        let mut document = self.document.clone();
        let edited = edit::edit(&mut document, &self.description, &description, &self.path, &name_of);
        edited.map_err(|fault| fault.in_file(self.path.display()))?;
        self.document = document;
        self.description = description;
        Ok(())
    }

    /// Whether the file on disk is still the one that was read or last saved.
    pub fn is_current(&self) -> bool {
        self.stamp.is_current(&self.path)
    }

    /// Writes it through to the disk, whole or not at all.
    ///
    /// # Errors
    /// If it cannot be written, or somebody has changed the file since it was read. That file then stays.
    pub fn save(&mut self) -> Result<(), Diagnostic> {
        self.stage()?.commit()?;
        self.mark_saved();
        Ok(())
    }

    pub(super) fn stage(&self) -> Result<Staged, Diagnostic> {
        let text = self.text();
        if text.len() as u64 > MOST_MIB << 20 {
            return Err(
                Diagnostic::new(format!("a project file may have at most {MOST_MIB} MiB")).in_file(self.path.display())
            );
        }
        Ok(Staged::with_content(&self.path, text.as_bytes())?.replacing(self.stamp.clone()))
    }

    pub(super) fn mark_saved(&mut self) {
        self.stamp = Stamp::Content(self.text().into_bytes().into());
    }

    fn text(&self) -> String {
        let text = self.document.to_string();
        if self.has_windows_lines { text.replace('\n', "\r\n") } else { text }
    }
}

fn read_within_limit(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    read_at_most(path, MOST_MIB)
        .map_err(|error| Diagnostic::new(format!("cannot be read: {error}")).in_file(path.display()))
}
