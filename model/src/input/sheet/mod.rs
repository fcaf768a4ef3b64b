//! The one table reader: CSV and spreadsheets, as people save them.

mod allowance;
mod delimited;
mod grid;
mod guard;
mod read;
mod workbook;

use std::ops::Range;
use std::sync::Arc;

use step_express::Diagnostic;

pub use grid::{Grid, SheetRow};
pub use guard::guard_text;

use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{Place, Quantity, Unit};

/// A table with headings, without its title and its empty rows and columns.
#[derive(Debug)]
pub struct Sheet {
    file: Arc<str>,
    tab: Option<String>,
    /// The line of the headings.
    pub line: usize,
    /// From left to right.
    pub columns: Vec<Column>,
    /// Each has one cell for each column.
    pub rows: Vec<SheetRow>,
}

/// One column of a [`Sheet`].
#[derive(Debug)]
pub struct Column {
    /// The heading without its unit. Empty if there is none.
    pub name: String,
    /// The unit of bare numbers, from a heading such as `width [mm]`.
    pub unit: Option<Unit>,
    /// In the file, where 0 is column A.
    position: usize,
    decimal_mark: DecimalMark,
}

impl Sheet {
    /// The one table of a file. `tab` names a worksheet; without it, a workbook must show only one that is filled.
    ///
    /// # Errors
    /// If it cannot be read, or its headings are missing or repeated.
    pub fn read(bytes: &[u8], file: &str, tab: Option<&str>) -> Result<Self, Diagnostic> {
        let grid = Grid::single(bytes, file, tab)?;
        let widest = grid.rows.iter().map(|row| row.filled().count()).max().unwrap_or(0);
        // A title or a date above the headings fills few cells.
        let is_wide = |row: &SheetRow| row.filled().count() == widest || row.filled().count() > 2.max(widest / 2);
        let start = grid.rows.iter().position(is_wide).unwrap_or(0);
        let mut sheet = Self::new(&grid, &grid.rows[start], start + 1..grid.rows.len());
        sheet.rows.pop_if(|last| last.is_total() && last.filled().count() < last.cells.len());
        sheet.check_headings().map_err(|fault| fault.in_file(file)).map(|()| sheet)
    }

    /// The table that `headings` make of the rows at the positions `body` of a grid.
    ///
    /// # Panics
    /// If the grid has no such rows.
    pub fn new(grid: &Grid, headings: &SheetRow, body: Range<usize>) -> Self {
        let body = &grid.rows[body];
        let used = grid::used_columns(body.iter().chain([headings])).into_iter();
        let columns: Vec<_> = used.map(|position| Column::new(headings.cell(position), position)).collect();
        let rows = body.iter().filter(|row| row.cells != headings.cells).map(|row| SheetRow {
            line: row.line,
            cells: columns.iter().map(|column| row.cell(column.position).to_owned()).collect(),
        });
        let (file, tab) = (grid.file.clone(), grid.tab.clone());
        let mut sheet = Self { file, tab, line: headings.line, rows: rows.collect(), columns };
        sheet.take_row_of_units();
        sheet.find_decimal_marks(grid.decimal_mark);
        sheet
    }

    /// A row under the headings that has nothing but units above numbers, not even a name in its first cell.
    fn take_row_of_units(&mut self) {
        let Some((row, below)) = self.rows.split_first().filter(|(row, _)| row.cells[0].is_empty()) else { return };
        let units = row.cells.iter().zip(&self.columns).enumerate().map(|(at, (cell, column))| {
            let unit = Unit::parse(cell.trim_matches(['[', ']', '(', ')', '-', '–']))?;
            let mut values = below.iter().map(|row| &row.cells[at]).filter(|cell| !cell.is_empty()).peekable();
            let is_numeric = values.peek().is_none() || values.any(|cell| !cell.starts_with(char::is_alphabetic));
            let is_other = |own: &Unit| own.dimension() == unit.dimension() && own.factor() != unit.factor();
            (unit == Unit::NONE || is_numeric && !column.unit.as_ref().is_some_and(is_other)).then_some(unit)
        });
        if let Some(units) = units.collect::<Option<Vec<_>>>().filter(|_| !below.is_empty()) {
            let stated = self.columns.iter_mut().zip(units).filter(|(_, unit)| *unit != Unit::NONE);
            stated.for_each(|(column, unit)| column.unit = column.unit.take().or(Some(unit)));
            self.rows.remove(0);
        }
    }

    /// Decimal commas anywhere tell of the whole file. A point may be in a version or a date, so it tells of its column.
    fn find_decimal_marks(&mut self, otherwise: DecimalMark) {
        let rows = &self.rows;
        let of_file = mark_in_use(rows.iter().flat_map(|row| &row.cells)).filter(|mark| *mark == DecimalMark::Comma);
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.decimal_mark =
                mark_in_use(rows.iter().map(|row| &row.cells[index])).or(of_file).unwrap_or(otherwise);
        }
    }

    fn check_headings(&self) -> Result<(), Diagnostic> {
        if let Some(number) = self.columns.iter().find(|column| parse_cell::is_number(&column.name)) {
            let fault = Diagnostic::new(format!("a heading is the number \"{}\"", number.name));
            return Err(fault.on_line(self.line).with_hint("put a row with the columns' names above the values"));
        }
        let mut names = rustc_hash::FxHashSet::default();
        for (at, column) in self.columns.iter().enumerate() {
            if let Some(row) = self.rows.iter().find(|row| column.name.is_empty() && !row.cells[at].is_empty()) {
                let fault =
                    self.fault(row, at, &format!("\"{}\" stands in a column that has no heading", row.cells[at]));
                return Err(fault.with_hint(format!("the headings are on line {}", self.line)));
            }
            if !names.insert(&column.name) {
                return Err(Diagnostic::new(format!("two columns are headed \"{}\"", column.name)).on_line(self.line));
            }
        }
        Ok(())
    }

    pub(crate) fn place(&self, row: &SheetRow) -> Place {
        Place::new(&self.file, row.line)
    }

    /// A cell as a spreadsheet calls it: `B7`, or `Doors!B7` in a workbook of several sheets.
    pub fn address(&self, line: usize, column: usize) -> String {
        grid::address(self.tab.as_deref(), line, self.columns[column].position)
    }

    /// A diagnostic about one cell.
    pub fn fault(&self, row: &SheetRow, column: usize, cause: &str) -> Diagnostic {
        let heading = &self.columns[column].name;
        let under = if heading.is_empty() { String::new() } else { format!(" under \"{heading}\"") };
        self.place(row).fault(format!("cell {}{under}: {cause}", self.address(row.line, column)))
    }

    /// `text`, from a cell in this row and column, as a quantity. `None` if it is no number.
    ///
    /// # Errors
    /// If it can be read as two different numbers.
    pub fn quantity(&self, row: &SheetRow, column: usize, text: &str) -> Result<Option<Quantity>, Diagnostic> {
        match (parse_cell::quantity(text, self.columns[column].decimal_mark), &self.columns[column].unit) {
            (Reading::Quantity(plain), Some(unit)) if plain.unit == Unit::NONE => {
                Ok(Some(Quantity::new(plain.number, unit.clone())))
            }
            (Reading::Quantity(quantity), _) => Ok(Some(quantity)),
            (Reading::NotANumber, _) => Ok(None),
            (Reading::Ambiguous, _) => Err(self
                .fault(row, column, &format!("in \"{text}\" the mark could stand before decimals or between thousands"))
                .with_hint("leave out the thousands mark, or write two or four decimals")),
        }
    }
}

/// The decimal mark that the unambiguous numbers agree on, which settles cells such as `1,200`.
fn mark_in_use<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> Option<DecimalMark> {
    let reads = |cell: &str, mark| matches!(parse_cell::quantity(cell, mark), Reading::Quantity(_));
    let marked = cells.filter(|cell| cell.contains(['.', ',']));
    let only = |mark, other| marked.clone().any(|cell| reads(cell, mark) && !reads(cell, other));
    match (only(DecimalMark::Point, DecimalMark::Comma), only(DecimalMark::Comma, DecimalMark::Point)) {
        (true, false) => Some(DecimalMark::Point),
        (false, true) => Some(DecimalMark::Comma),
        _ => None,
    }
}

impl Column {
    fn new(heading: &str, position: usize) -> Self {
        let (name, unit) = Self::split_heading(heading);
        Self { name: name.to_owned(), unit, position, decimal_mark: DecimalMark::Unknown }
    }

    /// The name and the unit in `width [mm]` or `width (mm)`.
    pub fn split_heading(heading: &str) -> (&str, Option<Unit>) {
        let brackets = [('[', ']'), ('(', ')')];
        let bracketed = brackets.into_iter().find_map(|(open, close)| heading.strip_suffix(close)?.split_once(open));
        let split = bracketed.and_then(|(name, unit)| Some((name.trim(), Some(Unit::parse_in_any_case(unit)?))));
        split.unwrap_or((heading, None))
    }
}
