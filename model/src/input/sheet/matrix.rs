//! Tables with values along the top and down the left, such as a price for each width and height.

use step_express::Diagnostic;

use super::{Column, Grid, Sheet, SheetRow};
use crate::Unit;

pub(crate) struct Matrix {
    /// Its first column has the headings of the rows.
    pub(crate) sheet: Sheet,
    /// As they are written, with the corner first.
    pub(crate) headings: SheetRow,
    /// What stands to the left of the table, and what right above its columns.
    pub(crate) labels: [Vec<String>; 2],
}

impl Sheet {
    /// The table under the first row that has two headings for columns or more and none for a row. Titles
    /// above it, labels to its left and notes below it are left out.
    pub(crate) fn read_matrix(
        bytes: &[u8],
        file: &str,
        tab: Option<&str>,
        [heads_row, heads_column]: [&dyn Fn(&str) -> bool; 2],
    ) -> Result<Matrix, Diagnostic> {
        let mut grid = Grid::single(bytes, file, tab)?;
        let headed = |row: &SheetRow| Vec::from_iter((1..row.cells.len()).filter(|at| heads_column(row.cell(*at))));
        let is_top = |row: &SheetRow| matches!(headed(row)[..], [first, _, ..] if !row.cells[..first].iter().any(|it| heads_row(it)));
        let Some(top) = grid.rows.iter().position(is_top) else {
            let sheet = grid.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default();
            let fault = Diagnostic::new(format!("no row{sheet} has the values for the columns of a grid"));
            return Err(fault
                .in_file(file)
                .with_hint("the second key runs along the top, and the first down the left"));
        };
        // It is not simply the column before the first heading, since one with a slip in it would shift the grid.
        let beside = headed(&grid.rows[top])[0] - 1;
        let left =
            (0..beside).find(|at| grid.rows[top + 1..].iter().any(|row| heads_row(row.cell(*at)))).unwrap_or(beside);
        let beside = grid.rows[top..].iter_mut().flat_map(|row| row.cells.iter_mut().take(left).map(std::mem::take));
        let beside = beside.filter(|label| !label.is_empty()).collect();
        let above = grid.rows[..top].last().map(|row| row.cells.iter().skip(left + 1).cloned().collect());
        let is_note = |row: &SheetRow| row.filled().count() <= 1 && !row.has_number();
        let end = grid.rows.iter().rposition(|row| !is_note(row)).map_or(top, |last| last.max(top)) + 1;
        let mut sheet = Self::new(&grid, &grid.rows[top], top + 1..end);
        let cells = sheet.columns.iter().map(|column| grid.rows[top].cell(column.position).to_owned()).collect();
        let headings = SheetRow { line: sheet.line, cells };
        // The corner may also read `sizes in cm`. A currency there is that of the values, and not of the first column.
        if let Some(Column { name, unit, .. }) = sheet.columns.first_mut() {
            let after_in = name.rsplit_once(" in ").and_then(|(_, unit)| Unit::parse(unit));
            *unit = unit.take().or(after_in).filter(|it| !it.dimension().has_money());
        }
        Ok(Matrix { sheet, headings, labels: [beside, above.unwrap_or_default()] })
    }
}
