//! The jobs of Mortise and the traits that its plugins implement.
//!
//! ```
//! use mortise_host::{Configure, Demo};
//! use mortise_model::Family;
//!
//! let folder = tempfile::tempdir()?;
//! let demo = Demo::unpack(folder.path())?;
//! let job = Configure {
//!     model: &demo.model,
//!     families: vec![Family::open(&demo.families[1])?],
//!     settings: &[("finish".into(), "oak".into())],
//!     output: Some(&folder.path().join("out.ifc")),
//!     exports: Vec::new(),
//!     store: None,
//!     time_limit: std::time::Duration::from_secs(60),
//!     progress: &|_, _, _| (),
//! };
//! let windows = job.run()?.run.elements;
//! assert!(windows[0].status.variant().is_some_and(|variant| variant.article().contains("oak")));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod configure;
mod decide;
mod demo;
mod dialogue;
mod families;
mod files;
pub mod json;
mod misspelt;
mod offers;
mod plugin;
mod request;
mod run;
mod settings;

pub use configure::{Configure, Configured};
pub use demo::Demo;
pub use dialogue::Dialogue;
pub use families::{load_families, load_family, publish};
pub use files::read_file;
pub use plugin::{Exporter, Importer, Store};
pub use request::Request;
pub use run::{Outcome, Run, Status};

/// Told, from any thread, what is being done, how many steps of it are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(&str, usize, usize) + Sync);
