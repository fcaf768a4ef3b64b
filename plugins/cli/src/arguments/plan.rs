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
    /// Plan each of the family's products in this IFC model, and add the plans to it as a work schedule
    #[arg(long, value_name = "IN.ifc", requires_all = ["output", "start"])]
    pub(crate) model: Option<PathBuf>,
    /// Write the model with its work schedule (.ifc or .ifczip)
    #[arg(short, long, value_name = "OUT.ifc", requires = "model")]
    pub(crate) output: Option<PathBuf>,
    /// When the work begins, as in 2027-03-01 or 2027-03-01T08:00
    #[arg(long, value_name = "DATE", requires = "model")]
    pub(crate) start: Option<String>,
    /// Plan only for these elements, as in 'storey.name == "Ground floor"' or IfcBuilding
    #[arg(long, value_name = "SELECTOR", requires = "model")]
    pub(crate) select: Option<String>,
}
