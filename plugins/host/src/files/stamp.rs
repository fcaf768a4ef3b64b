//! Tells whether somebody has changed a file since it was read.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use mortise_model::Diagnostic;

use crate::files::input::read_file;

/// What a file was like when it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stamp {
    /// There was none.
    Missing,
    /// For a small file, which may be saved twice within one tick of the clock.
    Content(Arc<[u8]>),
    /// For a model, which would take long to read again.
    Metadata { size: u64, modified: Option<SystemTime>, inode: u64 },
}

impl Stamp {
    /// Take it before reading the file, so that a change during the reading shows too.
    pub(crate) fn of_metadata(path: &Path) -> Self {
        let Ok(found) = fs::metadata(path) else { return Self::Missing };
        #[cfg(unix)]
        let inode = std::os::unix::fs::MetadataExt::ino(&found);
        #[cfg(not(unix))]
        let inode = 0;
        Self::Metadata { size: found.len(), modified: found.modified().ok(), inode }
    }

    pub(crate) fn is_current(&self, path: &Path) -> bool {
        match self {
            Self::Content(old) => read_file(path).is_ok_and(|now| now == **old),
            Self::Missing | Self::Metadata { .. } => *self == Self::of_metadata(path),
        }
    }

    pub(crate) fn verify(&self, path: &Path) -> Result<(), Diagnostic> {
        if self.is_current(path) {
            return Ok(());
        }
        let fault = Diagnostic::new("it has been changed since it was read, and is left as it is now");
        Err(fault.in_file(path.display()).with_hint("try again, which starts from the changed file"))
    }
}

/// Some files, as they were when they were added.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Watched(Vec<(PathBuf, Stamp)>);

impl Watched {
    /// Add a file before reading it, so that a change during the reading shows too.
    pub fn add(&mut self, path: &Path) {
        self.0.push((path.to_owned(), Stamp::of_metadata(path)));
    }

    /// Whether none of them has changed.
    pub fn is_current(&self) -> bool {
        self.0.iter().all(|(path, stamp)| stamp.is_current(path))
    }
}
