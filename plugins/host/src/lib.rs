//! The jobs of Mortise and the traits that its plugins implement.
//!
//! ```
//! use mortise_host::{Configure, Demo};
//! use mortise_model::Family;
//!
//! let folder = tempfile::tempdir()?;
//! let demo = Demo::unpack(folder.path())?;
//! let (output, settings) = (folder.path().join("out.ifc"), [("finish".into(), "oak".into())]);
//! let families = vec![Family::open(&demo.families[1])?];
//! let mut job = Configure::new(&demo.model, families, &output);
//! job.settings = &settings;
//! let windows = job.run()?.run.elements;
//! assert!(windows[0].status.variant().is_some_and(|variant| variant.article().contains("oak")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod decide;
mod design;
mod files;
mod jobs;
#[doc(hidden)]
pub mod json;
mod plugin;
mod run;
mod session;

pub use decide::fit::{fitted_elements, fitting_families};
pub use design::design_file::DesignFile;
pub use design::design_source::{Finished, Holder};
pub use design::drawing::{Drawing, MapNode, Mark};
pub use files::delivery::Delivery;
pub use files::file_names::{file_stem, has_extension, is_device_name};
pub use files::input::read_file;
pub use files::model_file::{open_model, read_model};
pub use files::staged::{write_file, write_files};
pub use jobs::batch::{Batch, Order, OrderReader};
pub use jobs::conclude::Configured;
pub use jobs::configure::Configure;
pub use jobs::demo::{Demo, unpack_examples};
pub use jobs::export::{Exported, export};
pub use jobs::impact::{Impact, impact, impacts};
pub use jobs::publish::{load_families, load_family, publish};
pub use jobs::samples::Samples;
pub use jobs::validation::{open_schema, validate_file};
pub use jobs::work_schedule::{ScheduleWork, Scheduled, Work};
pub use plugin::catalogue::{Catalogue, Product, Scope, State};
pub use plugin::export_options::ExportOptions;
pub use plugin::program::Program;
pub use plugin::requirement_reader::{Group, Precedence, RequirementReader, Scene, Stated};
pub use plugin::traits::{CatalogueExporter, Exporter, Importer, Store};
pub use run::outcome::{Change, ChangedValue, Finding, Outcome, Run, Status};
pub use run::price::Price;
pub use session::protocol::Dialogue;
pub use session::request::Request;

/// Told, from any thread, what is being done, how many steps of it are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);
