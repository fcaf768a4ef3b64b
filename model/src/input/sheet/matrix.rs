//! Tables with values along the top and down the left, such as a price for each width and height.

use step_express::Diagnostic;

use super::{Column, Grid, Sheet, SheetRow};

impl Sheet {
    /// The table under the first row that has two cells or more that can be headings, and that row. Its first column is
    /// the one before those cells. Titles above it, labels to its left and notes below it are left out.
    pub(crate) fn read_matrix(
        bytes: &[u8],
        file: &str,
        tab: Option<&str>,
        is_heading: &dyn Fn(&str) -> bool,
    ) -> Result<(Self, SheetRow), Diagnostic> {
        let mut grid = Grid::single(bytes, file, tab)?;
        let headed = |row: &SheetRow| {
            Vec::from_iter((1..row.cells.len()).filter(|at| !row.cell(*at).is_empty() && is_heading(row.cell(*at))))
        };
        // In a row of values, the size at the left has a number too, where the corner has words or nothing.
        let is_top = |row: &SheetRow| matches!(headed(row)[..], [first, _, ..] if !crate::value::parse_cell::is_number(row.cell(first - 1)));
        let Some(top) = grid.rows.iter().position(is_top) else {
            let sheet = grid.tab.as_ref().map(|tab| format!(" on sheet \"{tab}\"")).unwrap_or_default();
            let fault = Diagnostic::new(format!("no row{sheet} has the values for the columns of a grid"));
            return Err(fault
                .in_file(file)
                .with_hint("the second key runs along the top, and the first down the left"));
        };
        let left = headed(&grid.rows[top])[0] - 1;
        grid.rows.iter_mut().for_each(|row| row.cells.iter_mut().take(left).for_each(String::clear));
        let is_note = |row: &SheetRow| row.filled().count() <= 1 && !row.has_number();
        let end = grid.rows.iter().rposition(|row| !is_note(row)).map_or(top, |last| last.max(top)) + 1;
        let mut sheet = Self::new(&grid, &grid.rows[top], top + 1..end);
        let cells = sheet.columns.iter().map(|column| grid.rows[top].cell(column.position).to_owned()).collect();
        let headings = SheetRow { line: sheet.line, cells };
        // A currency in the corner is that of the values, and not of the column below it.
        sheet
            .columns
            .iter_mut()
            .take(1)
            .for_each(|Column { unit, .. }| _ = unit.take_if(|it| it.dimension().has_money()));
        Ok((sheet, headings))
    }
}
