//! Why work that takes a budget has no result.

use std::fmt;

use mortise_configurator::Error;
use mortise_model::{Diagnostic, Diagnostics};

/// Why there is no result. No case means that there is no product.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The budget was cancelled or spent.
    Interrupted,
    /// An input is at fault.
    Invalid(Diagnostics),
}

impl From<Diagnostics> for Failure {
    fn from(faults: Diagnostics) -> Self {
        Self::Invalid(faults)
    }
}

impl From<Diagnostic> for Failure {
    fn from(fault: Diagnostic) -> Self {
        Self::Invalid(fault.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if let Error::Invalid(fault) = error { fault.into() } else { Self::Interrupted }
    }
}

impl From<Failure> for Diagnostics {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Interrupted => Diagnostic::new(Error::Interrupted.to_string()).into(),
            Failure::Invalid(faults) => faults,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Diagnostics::from(self.clone()).fmt(f)
    }
}

impl std::error::Error for Failure {}
