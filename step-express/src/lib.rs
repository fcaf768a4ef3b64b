//! ISO 10303: reading and editing Part 21 files.

mod diagnostic;

pub use diagnostic::{Diagnostic, Diagnostics};
