//! All that a report has, in either form.

use mortise_host::Run;
use mortise_model::Diagnostic;

use super::cells::Cells;
use super::content::Content;
use super::schedule::Schedule;

pub(super) const LEGEND: &str = "Sizes are in millimetres. A door opens from one room into the other, and its hand is the side \
    of its hinges as seen when it opens away from you.";

pub(super) struct Package<'a> {
    pub(super) content: Content<'a>,
    pub(super) schedule: Schedule,
    pub(super) cells: Cells<'a>,
    /// Whether it leaves out prices, makers and articles.
    pub(super) is_tender: bool,
}

impl<'a> Package<'a> {
    pub(super) fn new(run: &'a Run, is_tender: bool) -> Result<Self, Diagnostic> {
        let cells = Cells::new(run, is_tender);
        Ok(Self { content: Content::new(run), schedule: Schedule::new(&cells)?, cells, is_tender })
    }
}
