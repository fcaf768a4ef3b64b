//! Where the elements are, for schedules, key plans and cameras. Lengths are in metres, in the world's coordinates.

mod place;
mod plan;

use rayon::prelude::*;

pub(crate) use self::place::room_numbers;
pub use self::place::{Place, View, symbol_lines};
pub use self::plan::{Plan, RoomLabel};
use crate::fit::Fitting;
use crate::read::element::Element;
use crate::read::model::Model;

/// A line through points of the plan.
pub type Line = Vec<[f64; 2]>;

/// Some elements in their building.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Layout {
    /// One for each element.
    pub places: Vec<Place>,
    /// Those of the storeys that have any of them, the lowest first.
    pub plans: Vec<Plan>,
    /// The GlobalId of the model's project.
    pub project: Option<String>,
    /// The time stamp in the file's header, as it stands there.
    pub written_at: Option<String>,
}

pub(crate) fn layout(model: &Model, elements: &[(&Element, Option<Fitting<'_>>)]) -> Layout {
    let mut places: Vec<_> = elements.par_iter().map(|(element, it)| Place::new(model, element, it.as_ref())).collect();
    let plans = plan::plans(model, &mut places);
    let header = model.ifc.file.header("FILE_NAME").ok().flatten();
    Layout {
        places,
        plans,
        project: model.project().and_then(|project| project.text("GlobalId").map(str::to_owned)),
        written_at: header.and_then(|header| header.get(1).as_text().map(str::to_owned)),
    }
}
