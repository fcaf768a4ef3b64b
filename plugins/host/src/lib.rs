//! Projects, the jobs of Mortise, and the traits that its plugins implement. `mortise-suite` adds the built-in formats.
//!
//! ```
//! use mortise_configurator::Budget;
//! use mortise_host::{Decision, Demo, Inputs, Model, Outputs, Project};
//! use mortise_model::Family;
//!
//! let folder = tempfile::tempdir()?;
//! let demo = Demo::unpack(folder.path())?;
//! let inputs = Inputs::new(Model::open(&demo.model)?, vec![Family::open(&demo.families[1])?]);
//! let mut project = Project::new(inputs, &Budget::unlimited())?;
//!
//! let window = project.elements()[0].global_id.clone();
//! project.decide([(window, Some(Decision::default().with("finish", "oak")))], &Budget::unlimited())?;
//! assert!(project.outcomes()[0].status.variant().is_some_and(|variant| variant.article().contains("oak")));
//! project.write(Outputs::model(&folder.path().join("out.ifc")))?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decide;
mod design;
mod failure;
mod files;
mod history;
mod jobs;
#[doc(hidden)]
pub mod json;
mod plugin;
mod project;
mod run;
mod session;
pub mod threads;

pub use decide::decision::{Decision, Decisions};
pub use decide::fit::{fitted_elements, fitting_families};
pub use decide::inputs::{Inputs, ReaderSource};
#[doc(hidden)]
pub use decide::misspelt_sources::advice_for_author;
pub use decide::options::Options;
pub use design::design_file::DesignFile;
pub use design::design_source::{Finished, Holder};
pub use design::drawing::{Drawing, MapNode, Mark};
pub use failure::Failure;
pub use files::delivery::Delivery;
#[doc(hidden)]
pub use files::doubtful_tables::doubtful_tables;
pub use files::file_names::{file_stem, has_extension, is_device_name};
pub use files::input::read_file;
pub use files::model::Model;
pub use files::model_file::{open_model, open_model_in, read_model};
pub use files::staged::{write_file, write_files};
#[doc(hidden)]
pub use files::stamp::Watched;
pub use history::History;
pub use jobs::audit::{Audit, audit, audit_in, audit_model};
pub use jobs::batch::{Batch, Order, OrderReader};
pub use jobs::compare::{Comparison, Example, Surplus, compare};
pub use jobs::configure::Configure;
pub use jobs::demo::{Demo, unpack_examples};
#[doc(hidden)]
pub use jobs::export::for_export;
pub use jobs::export::{Exported, export};
pub use jobs::impact::{Impact, impact, impacts};
#[doc(hidden)]
pub use jobs::provisions::nonstandard_provisions;
pub use jobs::publish::{import_families, load_families, load_family, publish};
pub use jobs::samples::Samples;
pub use jobs::validation::{open_schema, validate_file};
pub use jobs::work_schedule::{ScheduleWork, Scheduled, Work};
pub use plugin::catalogue::{Catalogue, Product, ProductOrder, Scope, State};
pub use plugin::export_options::ExportOptions;
#[doc(hidden)]
pub use plugin::obsolete::Obsolete;
pub use plugin::program::Program;
pub use plugin::requirement_file::RequirementFile;
#[doc(hidden)]
pub use plugin::requirement_reader::{Edit, OwnCell};
pub use plugin::requirement_reader::{Group, Precedence, RequirementReader, Scene, Stated};
pub use plugin::traits::{CatalogueExporter, Exporter, Importer, Store};
#[doc(hidden)]
pub use plugin::traits::{Recorded, StoredPart};
pub use project::conclude::Configured;
pub use project::exclusion::{Exclusion, Repair};
pub use project::file::{Description, ProjectFile};
pub use project::form::{Field, Form};
pub use project::outputs::{Destination, Outputs};
pub use project::state::Project;
pub use project::transition::Transition;
pub use run::clash::{Asked, Clash};
#[doc(hidden)]
pub use run::content::{content_sha256, is_in_fingerprint};
pub use run::issue::{Guess, Issue};
pub use run::offer::Offer;
pub use run::order::OrderOutcome;
pub use run::outcome::{Basis, Change, Finding, Outcome, Run, Status, Subject};
pub use run::price::Price;
pub use run::reason::Reason;
#[doc(hidden)]
pub use run::redact::public_lines;
pub use run::revision::{ChangedValue, Difference, DifferenceKind, Revision, Supplied};
pub use run::totals::Total;
#[doc(hidden)]
pub use run::{column::Column, outcome::Handover};
#[doc(hidden)]
pub use session::engines::{Engines, Pairs};
pub use session::protocol::Dialogue;
pub use session::request::Request;

/// Told, from any thread, what is being done, how many steps of it are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);
