//! The database of configured products, in SQLite or PostgreSQL. `docs/store.md` describes its tables.
//!
//! ```
//! use mortise_host::{Exporter, Importer, Run, Store};
//! use mortise_store::Database;
//!
//! fn record(run: &Run, format: impl Importer + Exporter + 'static) -> Result<i64, mortise_model::Diagnostic> {
//!     let mut store = Database::at("products.db".as_ref(), format)?;
//!     Ok(store.record(run, &"0".repeat(64))?.0)
//! }
//! ```

#[macro_use]
mod engine;

mod address;
mod authority;
mod backfill;
mod catalogue;
mod compare;
mod connection;
mod database;
mod exports;
mod families;
mod life;
mod listing;
mod lists;
mod location;
mod lookup;
mod migrate;
mod postgres;
mod privacy;
mod questions;
mod runs;
mod sqlite;
mod values;
mod variants;
mod versions;

pub use database::Database;
pub use listing::{Cell, Listing};
pub use location::without_passwords;
