//! What all projects share.

use std::time::Duration;

use mortise_model::Diagnostic;
use tempfile::TempDir;

use crate::Formats;

pub(crate) struct Terms {
    pub(crate) formats: Formats,
    pub(crate) time_limit: Duration,
    /// Holds the folders of all projects.
    pub(crate) root: TempDir,
}

impl Terms {
    pub(crate) fn new(formats: Formats, time_limit: Duration) -> Result<Self, Diagnostic> {
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        Ok(Self { formats, time_limit, root: builder.prefix("mortise-").tempdir().map_err(unwritable)? })
    }

    pub(crate) fn scratch(&self) -> Result<TempDir, Diagnostic> {
        tempfile::tempdir_in(self.root.path()).map_err(unwritable)
    }
}

fn unwritable(error: std::io::Error) -> Diagnostic {
    Diagnostic::new(format!("the server cannot make a temporary folder: {error}"))
}
