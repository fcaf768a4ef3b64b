//! Tables that do not have one row of headings, one item in each row and one value in each cell.

use std::collections::BTreeSet;

use super::grid::used_columns;
use super::{Column, Grid, Sheet, SheetRow};

/// No list of properties is longer, and a turned grid has a cell for each line, filled or not.
const MOST_LINES_TO_TURN: usize = 500;

impl Grid {
    /// With its columns as rows. Cells keep their addresses. `None` if it is too long to have an item in each column.
    #[doc(hidden)]
    pub fn turned(&self) -> Option<Self> {
        let lines = self.rows.last().map(|row| row.line).filter(|last| *last <= MOST_LINES_TO_TURN)?;
        let rows = used_columns(&self.rows).into_iter().map(|position| {
            let mut cells = vec![String::new(); lines];
            for row in &self.rows {
                if let Some(cell) = cells.get_mut(row.line.wrapping_sub(1)) {
                    row.cell(position).clone_into(cell);
                }
            }
            SheetRow { line: position + 1, cells }
        });
        Some(Self {
            tab: self.tab.clone(),
            hidden: self.hidden,
            is_turned: !self.is_turned,
            stored_numbers: self.stored_numbers.clone(),
            dresses: self.dresses.clone(),
            ..Self::new(self.file.clone(), rows.collect(), self.decimal_mark)
        })
    }

    /// Whether expected headings stand below the first cell, and none in the top rows of the other columns.
    pub(super) fn has_headings_only_down(&self, expects: &dyn Fn(&str) -> bool) -> bool {
        let is_heading = |cell: &str| !cell.is_empty() && expects(Column::split_heading(cell).0);
        let first = used_columns(&self.rows).first().copied().unwrap_or(0);
        let Some(start) = self.rows.iter().position(|row| row.filled().count() > 1) else { return false };
        let is_across = |row: &SheetRow| row.cells.iter().skip(first + 1).any(|cell| is_heading(cell));
        self.rows.len() <= MOST_LINES_TO_TURN
            && !self.rows.iter().take(start + 4).any(is_across)
            && self.rows[start + 1..].iter().any(|row| is_heading(row.cell(first)))
    }

    /// The table whose headings stand in the row at `top` and the next, if they leave each other's gaps no doubt. A
    /// heading that repeats takes its group before it: `Min width`, `Max width`.
    pub(super) fn under_two_rows(&self, top: usize) -> Option<Sheet> {
        let [upper, lower] = self.rows.get(top..top + 2)? else { return None };
        let first = *used_columns([upper, lower]).first()?;
        // An item has a name in its first cell, so a row with another text there than the heading above is no heading.
        let is_item = !upper.cell(first).is_empty() && !["", upper.cell(first)].contains(&lower.cell(first));
        // Without a group or a gap above it, the lower row is more likely an item that lacks its name.
        let has_gap = (0..lower.cells.len()).any(|at| upper.cell(at).is_empty() && !lower.cell(at).is_empty());
        let repeats = lower.filled().collect::<BTreeSet<_>>().len() < lower.filled().count();
        let has_numbers_below = self.rows.get(top + 2).is_some_and(SheetRow::has_number);
        if !(has_gap || repeats && has_numbers_below) {
            return None;
        }
        if is_item || upper.has_number() || lower.has_number() || upper.line + 1 != lower.line {
            return None;
        }
        let mut group = "";
        let cells = (0..upper.cells.len().max(lower.cells.len())).map(|position| {
            let (above, own) = (upper.cell(position), lower.cell(position));
            if !above.is_empty() {
                group = above;
            }
            match lower.filled().filter(|other| *other == own).count() {
                0 => above.to_owned(),
                1 => own.to_owned(),
                _ => format!("{group} {own}"),
            }
        });
        Some(Sheet::new(self, &SheetRow { line: lower.line, cells: cells.collect() }, top + 2..self.rows.len()))
    }
}

impl Sheet {
    /// Splits cells such as `900 x 2100`. The first lengths stay in the column, and the second go to a new last column
    /// with the same address. A cell that is no such pair stands in both.
    #[doc(hidden)]
    pub fn split_sizes(&mut self, column: usize) {
        let own = &self.columns[column];
        self.columns.push(Column { name: own.name.clone(), unit: own.unit.clone(), ..*own });
        for row in &mut self.rows {
            let cell = &row.cells[column];
            let [first, second] = Self::pair(cell).unwrap_or_else(|| [cell.clone(), cell.clone()]);
            row.cells[column] = first;
            row.cells.push(second);
        }
    }

    /// Adds a width and a height to a table that has them only in a column `size`.
    pub(crate) fn add_width_and_height(&mut self) {
        let headed = |word: &str| self.columns.iter().position(|column| column.name.eq_ignore_ascii_case(word));
        let (Some(size), None) = (headed("size").or(headed("dimensions")), headed("width").or(headed("height"))) else {
            return;
        };
        let Some(pairs) = self.rows.iter().map(|row| Self::pair(&row.cells[size])).collect::<Option<Vec<_>>>() else {
            return;
        };
        let unit = self.columns[size].unit.take();
        for name in ["width", "height"] {
            self.columns.push(Column { name: name.to_owned(), unit: unit.clone(), ..self.columns[size] });
        }
        self.rows.iter_mut().zip(pairs).for_each(|(row, pair)| row.cells.extend(pair));
    }

    /// The lengths in `900 x 2100`, `0,9×2,1 m` or `885/2110`.
    #[doc(hidden)]
    pub fn pair(text: &str) -> Option<[String; 2]> {
        // The stroke in `10 1/2"` is that of a fraction.
        let by_stroke = || if text.contains(['"', '\'']) { None } else { text.split_once('/') };
        let (first, second) = text.split_once(['x', 'X', '×', '*']).or_else(by_stroke)?;
        let (first, second) = (first.trim(), second.trim());
        if ![first, second].into_iter().all(crate::value::parse_cell::is_number) {
            return None;
        }
        // A unit at the end also counts for the start.
        let unit = second.trim_start_matches(|c: char| c.is_ascii_digit() || " .,".contains(c));
        let is_bare = first.chars().all(|c| c.is_ascii_digit() || " .,".contains(c));
        let shares = is_bare && !unit.contains(|c: char| c.is_ascii_digit());
        Some([
            if shares { format!("{first} {unit}").trim_end().to_owned() } else { first.to_owned() },
            second.to_owned(),
        ])
    }
}
