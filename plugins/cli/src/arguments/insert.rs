//! The arguments of `insert`.

use std::path::PathBuf;

use clap::Args;
use mortise_model::Quantity;
use mortise_suite::NewOpening;

use super::setting;

#[derive(Args)]
pub(crate) struct Insert {
    /// An IFC2X3, IFC4 or IFC4X3 file, or a .mortise project, which keeps the insertion as a decision
    pub(crate) model: PathBuf,
    /// Values for the product, such as its size
    #[arg(value_name = "NAME=VALUE", value_parser = setting)]
    pub(crate) values: Vec<(String, String)>,
    /// A family of doors or of windows
    #[arg(long, value_name = "FAMILY")]
    pub(crate) family: PathBuf,
    /// The wall
    #[arg(long, value_name = "GLOBALID")]
    pub(crate) into: String,
    /// From the start of the wall to the near jamb, such as 2500mm
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub(crate) at: Quantity,
    /// From the floor to the lower edge [default: 0 for a door, 900mm for a window]
    #[arg(long, value_name = "LENGTH", value_parser = length, allow_hyphen_values = true)]
    pub(crate) sill: Option<Quantity>,
    /// Its number in the schedule, such as D13
    #[arg(long)]
    pub(crate) mark: Option<String>,
    /// Whether it faces the other way: a door opens to the left of the wall's direction, and a window into its room
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub(crate) reverse: Option<bool>,
    /// The model with the new element
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Replace the model with that one
    #[arg(long, conflicts_with = "output")]
    pub(crate) in_place: bool,
}

fn length(text: &str) -> Result<Quantity, String> {
    NewOpening::length(text).ok_or_else(|| "write a length such as 2500mm or 2.5m".to_owned())
}
