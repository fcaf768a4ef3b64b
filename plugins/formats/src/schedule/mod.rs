//! Schedules: a row for each element and a column for each requirement, written to be filled in, and read back.

mod beyond_variables;
mod cell;
mod choices;
mod columns;
mod groups;
mod headings;
pub(crate) mod issued;
mod layout;
mod orders;
mod read;
mod rows;
mod stray_performance;
mod suspect;
mod words;
mod write;

use std::path::Path;

use mortise_host::{Precedence, RequirementReader, Scene, Stated, has_extension};
use mortise_model::Diagnostics;
use mortise_model::sheet::Grid;

#[doc(hidden)]
pub use issued::IssuedSchedule;
pub(crate) use orders::quantity_variable;
pub use orders::{OrderResults, read_orders};
pub use write::write;

/// The `schedule` format: CSV, XLSX, XLS and ODS.
#[derive(Clone, Copy, Debug, Default)]
pub struct Schedule;

impl RequirementReader for Schedule {
    fn name(&self) -> &str {
        "schedule"
    }

    fn extensions(&self) -> &[&str] {
        &["csv", "tsv", "tab", "txt", "xlsx", "xls", "ods"]
    }

    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        Grid::is_workbook(bytes) || has_extension(path, self.extensions())
    }

    fn precedence(&self) -> Precedence {
        Precedence::Schedule
    }

    fn read(&self, path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        read::read(path, bytes, scene)
    }
}
