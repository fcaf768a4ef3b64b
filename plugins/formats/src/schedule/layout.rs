//! Where the tables of a sheet are, which way they run, and which rows hold their headings.

use std::ops::Range;

use mortise_model::Datum;
use mortise_model::sheet::{Grid, Sheet, SheetRow};

use super::groups::headings;
use super::headings::{Meaning, Vocabulary};
use super::{suspect, words};

/// How many rows of groups may stand above a row of headings.
const MOST_GROUP_ROWS: usize = 3;

impl Vocabulary<'_> {
    /// The tables on a sheet. A row of headings starts a new one.
    pub(super) fn tables(&self, grid: &Grid) -> Vec<Sheet> {
        let turned = if self.has_headings_down_the_side(grid) { grid.turned() } else { None };
        let grid = turned.as_ref().unwrap_or(grid);
        let heads = self.heads(grid);
        let ends = heads.iter().skip(1).map(|head| head.start).chain([grid.rows.len()]);
        let tables = heads.iter().zip(ends);
        tables.map(|(head, end)| Sheet::new(grid, &headings(self, &grid.rows[head.clone()]), head.end..end)).collect()
    }

    /// The known headings among these cells. There are none unless one of them asks for something.
    fn known<'c>(&self, cells: impl Iterator<Item = &'c str>) -> Vec<Meaning> {
        let found = cells.map(|cell| (cell, self.of_cell(cell)));
        let (cells, meanings): (Vec<_>, Vec<_>) = found.filter(|(_, meaning)| *meaning != Meaning::Unknown).unzip();
        let asking = meanings.iter().filter(|meaning| meaning.asks()).count();
        let is_plain = asking >= 2 || asking == 1 && cells.iter().any(|cell| self.plainly_asks(cell));
        if is_plain { meanings } else { Vec::new() }
    }

    /// Whether one of the first two columns has more different headings than the row in which they begin.
    fn has_headings_down_the_side(&self, grid: &Grid) -> bool {
        let different = |all: Vec<Meaning>| (0..all.len()).filter(|at| !all[..*at].contains(&all[*at])).count();
        let starts = grid.rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty()));
        let left = starts.min().unwrap_or(0);
        let rows = &grid.rows[..grid.rows.len().min(200)];
        // A single letter is more often a door's type than `W` or `H`.
        let is_word = |cell: &&str| cell.chars().nth(1).is_some();
        (left..left + 2).any(|column| {
            let down = different(self.known(rows.iter().map(|row| row.cell(column)).filter(is_word)));
            let first = rows.iter().position(|row| self.of_cell(row.cell(column)).asks()).unwrap_or(0);
            down >= 2
                && rows.iter().take(first + 1).all(|row| different(self.known(row.filled().filter(is_word))) < down)
        })
    }

    /// The rows of each table's headings.
    fn heads(&self, grid: &Grid) -> Vec<Range<usize>> {
        let count = |row: &SheetRow| if row.has_number() { 0 } else { self.known(row.filled()).len() };
        let counts: Vec<_> = grid.rows.iter().map(count).collect();
        let filled = |at: usize| grid.rows[at].filled().count();
        let first = counts.iter().position(|count| *count >= 2);
        let first = first.or_else(|| (0..counts.len()).find(|at| counts[*at] == 1 && filled(*at) >= 2));
        let Some(first) = first.or_else(|| self.unclear_headings(grid)) else { return Vec::new() };
        let is_start = |at: usize| {
            // Among the data, `H` is a door's type and `No` an answer.
            let has_word = || grid.rows[at].filled().any(|cell| self.plainly_asks(cell));
            counts[at] >= 2 && 2 * counts[at] > filled(at) && has_word()
                || counts[at] >= 1 && 2 * counts[at] >= filled(at) && self.continues_above(grid, at)
        };
        // Nothing above the first table is data, so a heading there need not be a known one.
        let is_group = |at: &usize| {
            let (row, below) = (&grid.rows[*at], &grid.rows[at + 1..=first]);
            let is_uncovered = |column: usize| below.iter().all(|row| row.cell(column).is_empty());
            let has_heading =
                || (0..row.cells.len()).any(|at| is_uncovered(at) && self.of_cell(row.cell(at)) != Meaning::Unknown);
            // Across an empty line, only a row that the headings need belongs to them.
            !row.has_number() && (row_above(grid, at + 1).is_some() || has_heading())
        };
        let top = (0..first).rev().take(MOST_GROUP_ROWS).take_while(is_group).last().unwrap_or(first);
        let (mut heads, mut head) = (Vec::new(), top..first + 1);
        for (at, count) in counts.iter().enumerate().skip(first + 1) {
            let is_near = row_above(grid, at).is_some() || *count > 0;
            let is_next = head.end == at && head.len() <= 2 * MOST_GROUP_ROWS && is_near;
            let (above, row) = (&grid.rows[head.clone()], &grid.rows[at]);
            if is_next && completes(above, row) && !self.has_value(above, row) {
                head.end += 1;
            } else if is_start(at) {
                let has_above = self.continues_above(grid, at) || self.has_groups_above(grid, at) && head.end < at;
                if has_above && head.end == at {
                    head.end += 1;
                } else {
                    heads.push(std::mem::replace(&mut head, at - usize::from(has_above)..at + 1));
                }
            }
        }
        heads.push(head);
        heads
    }

    /// A row that says which element is meant, and has a heading that is no requirement as it stands.
    fn unclear_headings(&self, grid: &Grid) -> Option<usize> {
        let has_key = |row: &SheetRow| row.filled().any(|cell| matches!(self.of_cell(cell), Meaning::Key(_)));
        let is_unclear = |at: usize| {
            let row = &grid.rows[at];
            let has_groups = grid.rows.get(at + 1).is_some_and(|below| {
                let joined = headings(self, &[row.clone(), below.clone()]);
                !below.has_number() && joined.filled().any(|cell| self.of_cell(cell).asks())
            });
            has_groups || row.filled().any(|cell| suspect::advice(self, cell, &[]).is_some())
        };
        (0..grid.rows.len().min(50)).find(|at| has_key(&grid.rows[*at]) && is_unclear(*at))
    }

    /// Whether a row is empty under a heading in the line above it.
    fn continues_above(&self, grid: &Grid, at: usize) -> bool {
        row_above(grid, at).filter(|above| !above.has_number()).is_some_and(|above| {
            let mut uncovered =
                above.cells.iter().enumerate().filter(|(column, _)| grid.rows[at].cell(*column).is_empty());
            uncovered.any(|(_, cell)| self.of_cell(cell) != Meaning::Unknown)
        })
    }

    /// Whether a row has a value that a family knows, under a heading that asks for it.
    fn has_value(&self, head: &[SheetRow], row: &SheetRow) -> bool {
        row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()).any(|(column, cell)| {
            let mut variables = head.iter().flat_map(|above| self.variables(&self.of_cell(above.cell(column))));
            variables.any(|variable| variable.read(&Datum::text(cell)).is_ok())
        })
    }

    /// Whether the line above a row names groups, and no element.
    fn has_groups_above(&self, grid: &Grid, at: usize) -> bool {
        let is_group =
            |cell: &str| words::is_of_a_part(cell) || words::is_another_size(cell) || words::is_of_the_element(cell);
        row_above(grid, at).is_some_and(|above| above.filled().all(is_group))
    }
}

fn row_above(grid: &Grid, at: usize) -> Option<&SheetRow> {
    grid.rows[..at].last().filter(|above| above.line + 1 == grid.rows[at].line)
}

/// Whether a row names no element, and has headings for columns that lack one, or hours as a unit.
fn completes(head: &[SheetRow], row: &SheetRow) -> bool {
    let above = |column: usize| head.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty());
    let Some(first) = (0..row.cells.len()).find(|column| above(*column).next().is_some()) else { return false };
    let names_nothing = row.cell(first).is_empty() || above(first).any(|cell| cell == row.cell(first));
    let fills_gap = (0..row.cells.len()).any(|column| !row.cell(column).is_empty() && above(column).next().is_none());
    let is_named_unit =
        |cell: &str| words::unit(cell).is_some_and(|unit| !cell.contains(unit.symbol()) || cell.contains("hr"));
    let has_units = row.filled().all(|cell| words::unit(cell).is_some()) && row.filled().any(is_named_unit);
    names_nothing && !row.has_number() && (fills_gap || has_units)
}
