//! The arguments of `plan`.

use std::path::PathBuf;

use clap::Args;

use super::Question;

#[derive(Args)]
pub(crate) struct Plan {
    #[command(flatten)]
    pub(crate) question: Question,
    /// Before all else, make this variable or computed value least
    #[arg(long, value_name = "NAME")]
    pub(crate) minimize: Option<String>,
    /// Before all else, make this variable or computed value greatest
    #[arg(long, value_name = "NAME", conflicts_with = "minimize")]
    pub(crate) maximize: Option<String>,
    /// Draw the plan and its use of resources
    #[arg(long, value_name = "FILE.svg")]
    pub(crate) gantt: Option<PathBuf>,
}
