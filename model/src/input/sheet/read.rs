//! From the bytes of a file to its grids, whichever kind of table it is.

use step_express::Diagnostic;

use super::allowance::Allowance;
use super::grid::used_columns;
use super::{Grid, delimited, workbook};
use crate::input::text::decode_text_knowing;

impl Grid {
    /// Whether these bytes begin like a workbook.
    pub fn is_workbook(bytes: &[u8]) -> bool {
        bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
    }

    /// Each sheet that is not empty. Text that is not Unicode is read in the code page that gives the most cells that
    /// the caller `knows`.
    ///
    /// # Errors
    /// If the file is not a table, or its code page cannot be known.
    pub fn read(bytes: &[u8], file: &str, knows: &dyn Fn(&str) -> bool) -> Result<Vec<Self>, Diagnostic> {
        let mut grids = Self::filled(bytes, file, knows)?;
        if grids.iter().filter(|grid| !grid.hidden).count() == 1 {
            grids.iter_mut().filter(|grid| !grid.hidden).for_each(|grid| grid.tab = None);
        }
        Ok(grids)
    }

    pub(super) fn single(bytes: &[u8], file: &str, tab: Option<&str>) -> Result<Self, Diagnostic> {
        let mut grids = Self::filled(bytes, file, &|_| false)?;
        let names = grids.iter().filter_map(|grid| grid.tab.as_deref()).collect::<Vec<_>>().join(", ");
        grids
            .retain(|grid| grid.tab.as_ref().zip(tab).map_or(!grid.hidden, |(own, tab)| own.eq_ignore_ascii_case(tab)));
        let cause = if grids.is_empty() { "the sheet is missing or empty" } else { "several sheets are filled" };
        let [mut grid] = <[Self; 1]>::try_from(grids).map_err(|_| {
            Diagnostic::new(cause).in_file(file).with_hint(format!("name one with `sheet \"...\"`: {names}"))
        })?;
        grid.broken.take().map_or(Ok(grid), Err)
    }

    fn filled(bytes: &[u8], file: &str, knows: &dyn Fn(&str) -> bool) -> Result<Vec<Self>, Diagnostic> {
        let shared = file.into();
        let read = if Self::is_workbook(bytes) {
            workbook::grids(bytes, &shared)
        } else {
            decode_text_knowing(bytes, knows).and_then(|text| delimited::grid(text, shared)).map(|grid| vec![grid])
        };
        let mut grids = read.map_err(|fault| fault.in_file(file))?;
        grids.iter_mut().for_each(|grid| grid.rows.retain(|row| row.filled().next().is_some()));
        grids.retain(|grid| !grid.rows.is_empty());
        // A sheet gives each row a cell for each column that is in use.
        let mut allowance = Allowance::default();
        for grid in &grids {
            let cells = grid.rows.len().saturating_mul(used_columns(&grid.rows).len());
            allowance.spend(cells, 0).map_err(|fault| fault.in_file(file))?;
        }
        if grids.is_empty() { Err(Diagnostic::new("the table is empty").in_file(file)) } else { Ok(grids) }
    }
}
