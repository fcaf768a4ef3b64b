//! The jobs of Mortise and the traits that its plugins implement.

mod plugin;
mod run;

pub use plugin::{Exporter, Importer, Store};
pub use run::{Outcome, Run, Status};
