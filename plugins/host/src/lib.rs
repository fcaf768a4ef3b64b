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

mod agree;
mod answers;
mod batch;
mod catalogue;
mod configure;
mod decide;
mod delivery;
mod demo;
mod design_file;
mod dialogue;
mod drawing;
mod export;
mod export_options;
mod families;
mod file_names;
mod finished;
mod fit;
mod gather;
mod impact;
mod input;
#[doc(hidden)]
pub mod json;
mod model_file;
mod offers;
mod output;
mod plugin;
mod price;
mod private;
mod program;
mod request;
mod requirement_reader;
mod results;
mod run;
mod samples;
mod second_run;
mod settings;
mod sources;
mod unread;
mod validation;
mod work_schedule;

pub use batch::{Batch, Order, OrderReader};
pub use catalogue::{Catalogue, Product, Scope, State};
pub use configure::Configure;
pub use delivery::Delivery;
pub use demo::{Demo, unpack_examples};
pub use design_file::DesignFile;
pub use dialogue::Dialogue;
pub use drawing::{Drawing, MapNode, Mark};
pub use export::{Exported, export};
pub use export_options::ExportOptions;
pub use families::{load_families, load_family, publish};
pub use file_names::{file_stem, has_extension, is_device_name};
pub use finished::{Finished, Holder};
pub use fit::{fitted_elements, fitting_families};
pub use impact::{Impact, impact, impacts};
pub use input::read_file;
pub use model_file::{open_model, read_model};
pub use output::{write_file, write_files};
pub use plugin::{CatalogueExporter, Exporter, Importer, Store};
pub use price::Price;
pub use program::Program;
pub use request::Request;
pub use requirement_reader::{Group, Precedence, RequirementReader, Scene, Stated};
pub use results::Configured;
pub use run::{Change, ChangedValue, Finding, Outcome, Run, Status};
pub use samples::Samples;
pub use validation::{open_schema, validate_file};
pub use work_schedule::{ScheduleWork, Scheduled, Work};

/// Told, from any thread, what is being done, how many steps of it are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);
