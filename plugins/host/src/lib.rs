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
//! let job = Configure { settings: &settings, ..Configure::new(&demo.model, families, &output) };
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
mod families;
mod files;
mod finished;
mod fit;
mod gather;
mod impact;
pub mod json;
mod misspelt;
mod model_file;
mod offers;
mod plugin;
mod price;
mod private;
mod program;
mod request;
mod run;
mod second_run;
mod selection;
mod settings;
mod sources;
mod validation;
mod work_schedule;

pub use batch::{Batch, Order, OrderReader};
pub use catalogue::{Catalogue, Product, Scope, State};
pub use configure::{Configure, Configured};
pub use delivery::{Delivery, file_stem};
pub use demo::Demo;
pub use design_file::DesignFile;
pub use dialogue::Dialogue;
pub use drawing::{Drawing, MapNode, Mark};
pub use export::{ExportOptions, Exported, export};
pub use families::{load_families, load_family, publish};
pub use files::{read_file, write_file};
pub use finished::{Finished, Holder};
pub use fit::{fitted_elements, fitting_families};
pub use impact::{Impact, impact};
pub use model_file::{open_model, read_model};
pub use plugin::{CatalogueExporter, Exporter, Group, Importer, Precedence, RequirementReader, Scene, Stated, Store};
pub use price::Price;
pub use program::Program;
pub use request::Request;
pub use run::{Change, ChangedValue, Finding, Outcome, Run, Status};
pub use selection::Selection;
pub use validation::{open_schema, validate_file};
pub use work_schedule::{ScheduleWork, Scheduled, Work};

/// Told, from any thread, what is being done, how many steps of it are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);
