//! The outcomes that are no answer.

use std::fmt;

use mortise_model::{Diagnostic, Family, Rule};

/// Why there is no answer. No case means "no".
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The budget was spent, or a count reached its limit on memory.
    Interrupted,
    /// The family or the request is at fault.
    Invalid(Diagnostic),
}

impl Error {
    /// It as a fault in the file of `family`, unless it names another.
    pub fn blaming(self, family: &Family) -> Diagnostic {
        match self {
            Self::Invalid(fault) => family.blame(fault),
            Self::Interrupted => Diagnostic::new(self.to_string()),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self::Invalid(fault)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Interrupted => {
                f.write_str("the search was stopped, or reached its limit on time or memory, before it had an answer")
            }
            Self::Invalid(fault) => fault.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// For an answer that the checker does not accept, which is a fault of the engine.
pub(crate) fn refused_by_checker(answer: &str, broken: &Rule) -> Diagnostic {
    broken.place.fault(format!("the checker refused {answer}: it breaks \"{}\"", broken.text))
}
