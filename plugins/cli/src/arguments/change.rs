//! The arguments of `change`, `range` and `map`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{ArgGroup, Args};

use super::{FamilyFile, seconds, setting};

#[derive(Args)]
#[command(group = ArgGroup::new("holder"))]
pub(crate) struct DesignSource {
    #[command(flatten)]
    pub(crate) family: FamilyFile,
    /// A design file, or what `solve --json` has printed
    #[arg(long, value_name = "FILE", group = "holder")]
    pub(crate) design: Option<PathBuf>,
    /// Instead, a store that has the product
    #[arg(long, value_name = "DB", group = "holder", requires = "part")]
    pub(crate) store: Option<OsString>,
    /// Its part or article number
    #[arg(long, value_name = "NUMBER", requires = "store")]
    pub(crate) part: Option<String>,
    /// Instead, a configured IFC model that has the product
    #[arg(long, value_name = "FILE", group = "holder", requires = "element")]
    pub(crate) model: Option<PathBuf>,
    /// The GlobalId or name of its element
    #[arg(long, requires = "model")]
    pub(crate) element: Option<String>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    pub(crate) time_limit: Duration,
}

#[derive(Args, Default)]
pub(crate) struct Edits {
    /// New values
    #[arg(value_name = "NAME=VALUE", value_parser = setting, requires = "holder")]
    pub(crate) values: Vec<(String, String)>,
    /// A rule for this design, as in '"Low drop": dP < 40000 Pa'; may be repeated
    #[arg(long = "add-rule", value_name = "RULE", requires = "design")]
    pub(crate) added: Vec<String>,
    /// A new condition for the rule with these words; may be repeated
    #[arg(long = "edit-rule", value_names = ["WORDS", "CONDITION"], num_args = 2, requires = "design")]
    pub(crate) edited: Vec<String>,
    /// Give up the rule with these words for this design; may be repeated
    #[arg(long = "remove-rule", value_name = "WORDS", requires = "design")]
    pub(crate) removed: Vec<String>,
    /// Keep this as it is; may be repeated
    #[arg(long = "lock", value_name = "NAME", requires = "holder")]
    pub(crate) locked: Vec<String>,
    /// Let this change at a cost, even if it is locked; may be repeated
    #[arg(long = "cost", value_name = "NAME=COST", value_parser = cost, requires = "holder")]
    pub(crate) costs: Vec<(String, u32)>,
}

#[derive(Args)]
pub(crate) struct Change {
    #[command(flatten)]
    pub(crate) source: DesignSource,
    #[command(flatten)]
    pub(crate) edits: Edits,
    /// How far the change may spread
    #[arg(long, value_name = "N")]
    pub(crate) levels: Option<usize>,
    /// How many repairs to list
    #[arg(long, value_name = "K", default_value = "3", value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) best: u16,
    /// Keep the first repair, or with --apply=2 the second, as the design's next version
    #[arg(long, value_name = "K", num_args = 0..=1, require_equals = true, default_missing_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    pub(crate) apply: Option<u16>,
    /// Where the changed model goes, or the changed design in place of its own file
    #[arg(short, long, value_name = "OUT", requires = "apply", conflicts_with = "store")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Range {
    #[command(flatten)]
    pub(crate) source: DesignSource,
    /// Variables and parameters [default: all]
    #[arg(value_name = "NAME")]
    pub(crate) names: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Map {
    #[command(flatten)]
    pub(crate) source: DesignSource,
    #[command(flatten)]
    pub(crate) edits: Edits,
    /// Draw only what is near this variable, parameter or rule
    #[arg(long, value_name = "NAME", conflicts_with_all = ["values", "added", "edited", "removed"])]
    pub(crate) around: Option<String>,
    /// How many levels around it, or around a change [default: 2, or one more than the change needs]
    #[arg(long, value_name = "N")]
    pub(crate) levels: Option<usize>,
    /// A .svg or .dot file; may be repeated [default: DOT on standard output]
    #[arg(short, long = "output", value_name = "FILE")]
    pub(crate) outputs: Vec<PathBuf>,
}

fn cost(text: &str) -> Result<(String, u32), &'static str> {
    let (name, cost) = setting(text)?;
    Ok((name, cost.trim().parse().ok().filter(|cost| *cost > 0).ok_or("a cost is a whole number from 1")?))
}
