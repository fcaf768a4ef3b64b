//! A file of requirements, in memory.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use mortise_model::Diagnostic;

use crate::read_file;

/// The content of an IDS, a schedule or a file of requirement lists. Cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RequirementFile {
    path: PathBuf,
    bytes: Arc<[u8]>,
}

impl RequirementFile {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Ok(Self::from_bytes(path.as_ref(), read_file(path.as_ref())?))
    }

    /// A file that is already in memory. Messages call it `name`, whose extension helps to tell its format.
    pub fn from_bytes(name: impl Into<PathBuf>, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { path: name.into(), bytes: bytes.into() }
    }

    /// Its path or name.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}
