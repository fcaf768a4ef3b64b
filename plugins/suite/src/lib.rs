//! Mortise with all its built-in formats and stores: what every front end imports.
//!
//! Its functions and a [`Project`] may be called from any thread, whatever stack that has. `docs/rust.md` is the guide.
//!
//! ```
//! use mortise_suite::{Budget, Demo, Model, Project, inputs, load_families};
//!
//! let folder = tempfile::tempdir()?;
//! let demo = Demo::unpack(folder.path())?;
//! let project = Project::new(inputs(Model::open(&demo.model)?, load_families(&demo.families)?), &Budget::unlimited())?;
//! assert!(project.outcomes()[0].status.variant().is_some());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod configure;
#[doc(hidden)]
pub mod document;
mod formats;
mod insertion;
mod issued;
mod open;
#[doc(hidden)]
pub mod page;
mod quotation;
pub mod registry;
mod results;
mod where_used;

pub use configure::Job;
pub use formats::{DrawMap, Formats, OpenStore};
#[doc(hidden)]
pub use insertion::{inserted_class, inserted_values};
pub use mortise_configurator::{Budget, Choice};
pub use mortise_host::{
    Audit, Clash, Comparison, Configured, Decision, Decisions, Demo, Description, Destination, Difference,
    DifferenceKind, Exclusion, Failure, Field, Form, Guess, History, Inputs, Issue, Model, Offer, Options, Outcome,
    Outputs, Price, Project, ProjectFile, Reason, Repair, RequirementFile, Revision, Status, Supplied, Total,
    Transition, threads,
};
pub use mortise_ifc_bridge::NewOpening;
pub use mortise_model::{Datum, Diagnostic, Diagnostics, Family, Origin};
pub use open::{
    audit, compare, families_from_bytes, inputs, load_families, load_family, open_inputs, open_project_inputs,
    open_store,
};
pub use quotation::{Quote, Solved};
pub use where_used::where_used;

/// The guide's examples are compiled and run as tests.
#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Guide;
