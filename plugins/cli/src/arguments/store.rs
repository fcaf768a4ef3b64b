//! The arguments of `store` and `export`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use mortise_host::State;

use super::{FamilyFile, setting};

#[derive(Args)]
pub(crate) struct Store {
    #[command(subcommand)]
    pub(crate) command: StoreCommand,
    /// An SQLite file or a postgres:// address [default: MORTISE_STORE]
    #[arg(long, value_name = "DB", global = true)]
    pub(crate) store: Option<OsString>,
}

#[derive(Subcommand)]
pub(crate) enum StoreCommand {
    /// Add family versions
    #[command(after_help = "Example: mortise store add door.family --store products.db")]
    Add {
        /// The families
        #[arg(value_name = "FAMILY", required = true)]
        families: Vec<PathBuf>,
    },
    /// List what is stored
    #[command(after_help = "Example: mortise store list variants --project house --store products.db")]
    List {
        /// What to list
        #[arg(value_parser = ["families", "runs", "variants", "lists"], default_value = "runs")]
        what: String,
        /// Only that of this project
        #[arg(long)]
        project: Option<String>,
    },
    /// Show one thing in full
    #[command(after_help = "Example: mortise store show run 1 --store products.db")]
    Show {
        /// What to show
        #[arg(value_parser = ["variant", "run", "family", "list"])]
        what: String,
        /// A part or article number, an id, or a family's name
        key: String,
    },
    /// Release variants, after which they cannot change
    #[command(after_help = "Example: mortise store release --run 1 --store products.db")]
    Release(Variants),
    /// Mark variants as no longer to be ordered
    #[command(after_help = "Example: mortise store obsolete --run 1 --store products.db")]
    Obsolete(Variants),
    /// Show what differs between two runs
    #[command(after_help = "Example: mortise store compare 1 2 --store products.db")]
    Compare {
        /// The earlier run
        from: i64,
        /// The later run
        to: i64,
    },
    /// Find the elements whose product has a value, an instance or any part number of an export
    #[command(after_help = "Example: mortise store where-used closer=C5 --store products.db")]
    WhereUsed {
        /// What to look for
        #[arg(value_name = "[NAME=]VALUE")]
        wanted: String,
        /// Also in runs that later ones have superseded
        #[arg(long)]
        history: bool,
    },
    /// Find the stored variants that a new version of their family invalidates, changes, revises or reprices
    #[command(after_help = "Example: mortise store impact door.family --store products.db")]
    Impact(FamilyFile),
}

#[derive(Args)]
pub(crate) struct Variants {
    /// Part or article numbers
    #[arg(value_name = "PART", required_unless_present = "run")]
    pub(crate) numbers: Vec<String>,
    /// All variants of this run
    #[arg(long)]
    pub(crate) run: Option<i64>,
}

#[derive(Args)]
pub(crate) struct Export {
    /// An SQLite file or a postgres:// address [default: MORTISE_STORE]
    #[arg(long, value_name = "DB")]
    pub(crate) store: Option<OsString>,
    /// csv, xlsx, ap214, ap242-xml, json, or a plugin
    #[arg(long, value_name = "FORMAT")]
    pub(crate) to: String,
    /// A new folder, or that of an earlier export
    #[arg(short, long, value_name = "DIR")]
    pub(crate) output: PathBuf,
    /// Only what this project now needs
    #[arg(long)]
    pub(crate) project: Option<String>,
    /// Only variants that are draft, released or obsolete
    #[arg(long)]
    pub(crate) state: Option<State>,
    /// Only what is new or different since the last export in this format
    #[arg(long)]
    pub(crate) changed: bool,
    /// For csv and xlsx: layout=levels, mapping=FILE. For ap214: style=pdm, files=one. May be repeated
    #[arg(long = "option", value_name = "KEY=VALUE", value_parser = setting)]
    pub(crate) options: Vec<(String, String)>,
}
