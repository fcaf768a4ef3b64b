//! Where something was written.

use std::fmt;
use std::sync::Arc;

use step_express::Diagnostic;

/// A line of a file. All places are equal, because where a rule stands is no part of what it means.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Place {
    /// The file, as the user named it. Empty if unknown.
    pub file: Arc<str>,
    /// The line or row, counted from 1; 0 if unknown.
    pub line: usize,
}

impl Place {
    /// A line of a file.
    pub fn new(file: &Arc<str>, line: usize) -> Self {
        Self { file: file.clone(), line }
    }

    /// A diagnostic about this place.
    pub fn fault(&self, message: impl Into<String>) -> Diagnostic {
        let fault = Diagnostic::new(message);
        let fault = if self.file.is_empty() { fault } else { fault.in_file(&self.file) };
        if self.line == 0 { fault } else { fault.on_line(self.line) }
    }
}

impl PartialEq for Place {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Place {}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.line == 0 { f.write_str(&self.file) } else { write!(f, "{}:{}", self.file, self.line) }
    }
}
