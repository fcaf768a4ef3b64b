//! The database of configured products. `docs/store.md` describes its tables.
//!
//! ```
//! use mortise_host::{Run, Store};
//! use mortise_store::Sqlite;
//!
//! let folder = tempfile::tempdir()?;
//! let mut store = Sqlite::at(folder.path().join("products.db"));
//! let run = Run { model_name: "house.ifc".into(), findings: Vec::new(), families: Vec::new(), elements: Vec::new() };
//! assert_eq!(store.record(&run, &"0".repeat(64))?, 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod database;
mod migrate;
mod record;
mod sqlite;

pub use sqlite::Sqlite;
